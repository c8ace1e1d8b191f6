#include "io/reports/document_tables.h"

#include <fmt/core.h>

namespace texscope {
namespace {

using enum ColumnKind;

double fraction(uint64_t part, uint64_t whole) {
    return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

/// How many surfaces of the slice's size are stored in its bytes.
uint64_t surfacesSharing(const Slice& slice, const Document& document) {
    if (slice.inflated)
        return slice.inflated->streamBytes / slice.inflated->length;
    return slice.image ? 1 : document.images;
}

} // namespace

Table findingsTable(const Inspection& file) {
    return {{{"Severity"}, {"Offset", Number, "The first byte concerned"}, {"Code"}, {"Finding"}},
            file.findings().size(),
            [file](size_t row) -> std::vector<Cell> {
                const Finding& finding = file.findings()[row];
                return {textCell(nameOf(finding.severity)), countCell(finding.range.offset),
                        textCell(nameOf(finding.code)), textCell(finding.message)};
            }};
}

Table slicesTable(const Inspection& file) {
    return {{{"Slice", Number},
             {"Image", Text, "A CRN level holds all faces in one stream"},
             {"Level", Number},
             {"Size", Number, "Texels"},
             {"Blocks", Number, "Uncompressed texels count in groups of 4×4"},
             {"Holds"},
             {"Offset", Number},
             {"Bytes", Number, "With Zstandard or zlib, those of the whole level"},
             {"Bits/texel", Number},
             {"CRC"},
             {"State", Text, "What decoding it showed"}},
            file.document->slices.size(),
            [file](size_t row) -> std::vector<Cell> {
                const Document& document = *file.document;
                const Slice& slice = document.slices[row];
                const uint64_t texels = uint64_t{slice.width} * slice.height;
                const std::string_view frame = nameOf(slice.frame);
                return {countCell(row),
                        slice.image ? Cell{document.imageName(*slice.image), *slice.image} : textCell("all"),
                        countCell(slice.level),
                        {fmt::format("{}×{}", slice.width, slice.height), static_cast<double>(texels)},
                        countCell(slice.blockCount()),
                        textCell(fmt::format("{}{}", nameOf(slice.content),
                                             frame.empty() ? "" : fmt::format(", {}-frame", frame))),
                        countCell(slice.range.offset),
                        countCell(slice.range.length),
                        fixedCell(8 * fraction(slice.range.length, texels * surfacesSharing(slice, document)), 2),
                        textCell(slice.checksum ? fmt::format("0x{:04X}", *slice.checksum) : "none"),
                        textCell(nameOf(file.stateOf(row)))};
            }};
}

Table byteSharesTable(const Inspection& file) {
    const std::vector<ByteShare> shares = byteShares(*file.document);
    return {{{"Part"}, {"Bytes", Number}, {"Share of file", Share}},
            shares.size(),
            [shares, size = file.document->fileSize](size_t row) -> std::vector<Cell> {
                return {textCell(nameOf(shares[row].kind)), countCell(shares[row].bytes),
                        shareCell(fraction(shares[row].bytes, size))};
            }};
}

Table codebooksTable(const Inspection& file) {
    return {{{"Codebook"}, {"Entries", Number}, {"Unused", Number}, {"Bytes", Number}, {"Bits/entry", Number}},
            file.statistics().codebooks.size(),
            [file](size_t row) -> std::vector<Cell> {
                const CodebookStatistics& book = file.statistics().codebooks[row];
                return {textCell(book.name), countCell(book.uses.size()), countCell(book.unusedEntries()),
                        countCell(book.range.length), fixedCell(8 * fraction(book.range.length, book.uses.size()), 1)};
            }};
}

Table huffmanTable(const Inspection& file) {
    return {{{"Table"},
             {"Alphabet", Number, "Symbols that the table declares"},
             {"Coded", Number, "Symbols coded with it in the whole file"},
             {"Mean bits", Number, "Per coded symbol"},
             {"Entropy", Number, "The least bits per symbol that any code could reach"},
             {"Share of file", Share, "The table's description and its codes"}},
            file.statistics().huffmanTables.size(),
            [file](size_t row) -> std::vector<Cell> {
                const HuffmanStatistics& table = file.statistics().huffmanTables[row];
                return {textCell(table.name),
                        countCell(table.codeLengths.size()),
                        countCell(table.codedSymbols()),
                        fixedCell(table.meanBits(), 3),
                        fixedCell(table.entropyBits(), 3),
                        shareCell(table.shareOf(file.document->fileSize))};
            }};
}

Table uastcModesTable(const Inspection& file) {
    uint64_t blocks = 0;
    for (const ModeCount& mode : file.statistics().uastcModes)
        blocks += mode.blocks;
    return {{{"Mode", Number}, {"Layout"}, {"Blocks", Number}, {"Share of blocks", Share}},
            file.statistics().uastcModes.size(),
            [file, blocks](size_t row) -> std::vector<Cell> {
                const ModeCount& mode = file.statistics().uastcModes[row];
                return {countCell(mode.mode), textCell(mode.description), countCell(mode.blocks),
                        shareCell(fraction(mode.blocks, blocks))};
            }};
}

Table commandsTable(const Inspection& file) {
    uint64_t units = 0;
    for (const CommandCount& count : file.statistics().commands)
        units += count.units;
    return {{{"Command"},
             {"Count", Number},
             {"Units", Number, "Eight bytes of a block, or one sample"},
             {"Bits/unit", Number, "Before Deflate"},
             {"Share of units", Share}},
            file.statistics().commands.size(),
            [file, units](size_t row) -> std::vector<Cell> {
                const CommandCount& count = file.statistics().commands[row];
                return {textCell(count.name), countCell(count.commands), countCell(count.units),
                        fixedCell(fraction(count.bits, count.units), 2), shareCell(fraction(count.units, units))};
            }};
}

Table tallyTable(const Inspection& file, size_t index) {
    const Tally& tally = file.statistics().tallies[index];
    uint64_t total = 0;
    for (const TallyRow& row : tally.rows)
        total += row.count;
    std::vector<Column> columns = {
        {"Kind"}, {tally.counted, Number}, {"Share", Share, "Of all that this table counts"}};
    if (tally.hasBits) {
        columns.push_back({"Bits each", Number, "Where Zstandard packs them, from their share of its stream"});
        columns.push_back({"Share of file", Share});
    }
    return {
        std::move(columns), tally.rows.size(), [file, &tally, total](size_t number) {
            const TallyRow& row = tally.rows[number];
            std::vector<Cell> cells = {textCell(row.name), countCell(row.count), shareCell(fraction(row.count, total))};
            if (tally.hasBits) {
                cells.push_back(row.count == 0 ? Cell() : fixedCell(row.bits / static_cast<double>(row.count), 2));
                cells.push_back(shareCell(row.bits / 8 / static_cast<double>(file.document->fileSize)));
            }
            return cells;
        }};
}

} // namespace texscope
