#include "payload/crn/palettes.h"

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/channels.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"
#include "core/finding_code.h"
#include "payload/codebook_reader.h"

namespace texscope::crn {
namespace {

using Reader = CodebookReader<BitOrder::HighFirst>;

constexpr std::array<std::string_view, 2> kSideNames = {"Colour", "Alpha"};
constexpr std::array<uint32_t, 2> kSelectorSteps = {4, 8};

/// A symbol of the selector palette codes two texels: as two signed differences, or as an XOR of their steps.
constexpr uint32_t selectorAlphabet(Bitstream bitstream, uint32_t steps) {
    return bitstream == Bitstream::Binomial ? (2 * steps - 1) * (2 * steps - 1) : steps * steps;
}

bool usesSide(const Format& format, Side side) {
    return side == kColorSide ? format.color != ColorKind::None : format.alphaParts != 0;
}

/// Adds the next symbol of `table` to a field of `bits` bits.
void accumulate(uint8_t& field, unsigned bits, Reader& reader, size_t table = 0) {
    field = static_cast<uint8_t>(bitsOf(field + reader.symbol(table), 0, bits));
}

Status readDxtEndpoints(Reader& reader, uint32_t count, Palette& palette, CodebookStatistics& book) {
    reader.readTable("Colour endpoint red and blue delta", 32);
    reader.readTable("Colour endpoint green delta", 64);
    std::array<etc::Color, 2> ends{};
    return reader.readEntries(count, [&] {
        for (etc::Color& end : ends) {
            accumulate(end[kRed], 5, reader, 0);
            accumulate(end[kGreen], 6, reader, 1);
            accumulate(end[kBlue], 5, reader, 0);
        }
        const auto& [a, b] = ends;
        const uint32_t first = bc1::pack565(a[0], a[1], a[2]);
        const uint32_t second = bc1::pack565(b[0], b[1], b[2]);
        palette.endpoints.push_back(bc1::pack(first, second, 0));
        book.endpoints.push_back(
            {bc1::line(first, second), fmt::format("RGB565 {} {} {} to {} {} {}", a[0], a[1], a[2], b[0], b[1], b[2])});
    });
}

Status readEtcEndpoints(Reader& reader, uint32_t count, Palette& palette, CodebookStatistics& book) {
    reader.readTable("Colour endpoint delta", 32);
    etc::Color base{};
    uint8_t table = 0;
    return reader.readEntries(count, [&] {
        for (uint8_t& channel : base)
            accumulate(channel, 5, reader);
        accumulate(table, 3, reader);
        palette.endpoints.push_back(etc::packColors({{base, base}, {table, table}, true, false}));
        book.endpoints.push_back(etcEndpointEntry(base, table));
    });
}

EndpointEntry describeAlphaEndpoint(bool isEac, uint8_t first, uint8_t second) {
    const auto scale = eac::Scale::fromBytes(first, second);
    const auto values = isEac ? eac::palette(scale) : bc4::palette(first, second);
    const auto grey = [&](unsigned step) {
        const uint8_t value = values[(isEac ? eac::kStoredSelectors : bc4::kStoredSelectors)[step]];
        return Rgba{value, value, value, 255};
    };
    return {{grey(0), grey(2), grey(5), grey(7)},
            isEac ? fmt::format("base {}, multiplier {}, table {}", scale.base, scale.multiplier, scale.table)
                  : fmt::format("{} to {}", first, second)};
}

Status readAlphaEndpoints(Reader& reader, uint32_t count, bool isEac, Palette& palette, CodebookStatistics& book) {
    reader.readTable("Alpha endpoint delta", 256);
    uint8_t first = 0;
    uint8_t second = 0;
    return reader.readEntries(count, [&] {
        accumulate(first, 8, reader);
        accumulate(second, 8, reader);
        palette.endpoints.push_back(bc4::pack(first, second, 0));
        book.endpoints.push_back(describeAlphaEndpoint(isEac, first, second));
    });
}

uint64_t packSelector(const Format& format, Side side, const BlockValues& steps) {
    if (side == kColorSide)
        return format.isEtc() ? etc::packSelectors(steps)
                              : bc1::pack(0, 0, packSelectors(steps, bc1::kStoredSelectors));
    return format.isEtc() ? eac::pack({}, eac::packSelectors(steps))
                          : bc4::pack(0, 0, packSelectors(steps, bc4::kStoredSelectors));
}

Status readSelectors(Reader& reader, uint32_t count, Side side, Palettes& palettes, CodebookStatistics& book) {
    const uint32_t levels = kSelectorSteps[side];
    const bool byDifference = palettes.bitstream == Bitstream::Binomial;
    const uint32_t radix = byDifference ? 2 * levels - 1 : levels;
    reader.readTable(fmt::format("{} selector pair {}", kSideNames[side], byDifference ? "delta" : "XOR"),
                     selectorAlphabet(palettes.bitstream, levels));
    book.selectorLevels = levels;
    Palette& palette = palettes.sides[side];
    BlockValues steps{};
    // A digit is the difference plus `levels - 1`, which modulo `levels` is the difference minus one.
    const auto apply = [&](uint8_t& step, uint32_t digit) {
        step = static_cast<uint8_t>(byDifference ? (step + digit + 1) % levels : step ^ digit);
    };
    return reader.readEntries(count, [&] {
        for (unsigned i = 0; i < 16; i += 2) {
            const uint32_t symbol = reader.symbol();
            apply(steps[i], symbol % radix);
            apply(steps[i + 1], symbol / radix);
        }
        book.selectors.push_back(steps);
        palette.selectors.push_back(packSelector(*palettes.format, side, steps));
        if (palettes.format->color == ColorKind::EtcHalves)
            palette.transposedSelectors.push_back(packSelector(*palettes.format, side, mirroredOnDiagonal(steps)));
    });
}

/// Calls `read(reader, book)` for one palette and records it.
template <class Read>
Status readSection(Bytes file, const PaletteSection& section, const std::string& name, Statistics& statistics,
                   const Read& read) {
    if (section.count == 0)
        return damaged(FindingCode::Codebook,
                       fmt::format("{}: the header counts none, but the format needs them", name), section.range);
    CodebookStatistics& book = statistics.codebooks.emplace_back();
    book.name = name;
    book.range = section.range;
    Reader reader(file, section.range, name, statistics.huffmanTables);
    Status status = read(reader, book);
    book.uses.resize(book.endpoints.size() + book.selectors.size());
    return status;
}

Status readSide(Bytes file, const Sections& sections, Side side, Palettes& palettes, Statistics& statistics) {
    Palette& palette = palettes.sides[side];
    const bool isEtc = palettes.format->isEtc();
    palette.codebookStatistics = statistics.codebooks.size();
    Status status = readSection(file, sections.endpoints[side], fmt::format("{} endpoints", kSideNames[side]),
                                statistics, [&](Reader& reader, CodebookStatistics& book) {
                                    const uint32_t count = sections.endpoints[side].count;
                                    if (side == kAlphaSide)
                                        return readAlphaEndpoints(reader, count, isEtc, palette, book);
                                    return (isEtc ? readEtcEndpoints : readDxtEndpoints)(reader, count, palette, book);
                                });
    if (!status)
        return status;
    return readSection(file, sections.selectors[side], fmt::format("{} selectors", kSideNames[side]), statistics,
                       [&](Reader& reader, CodebookStatistics& book) {
                           return readSelectors(reader, sections.selectors[side].count, side, palettes, book);
                       });
}

Status readLevelTables(Bytes file, const Sections& sections, Palettes& palettes, Statistics& statistics) {
    BitReader<BitOrder::HighFirst> reader(file, sections.tables);
    const auto read = [&](Table& into, std::string name, uint32_t alphabetLimit) -> Status {
        auto table = Table::read(reader, std::move(name), alphabetLimit);
        if (!table)
            return table.failure();
        statistics.huffmanTables.emplace_back(*table);
        into = std::move(*table);
        return {};
    };
    const bool isBinomial = palettes.bitstream == Bitstream::Binomial;
    palettes.layoutStatistics = statistics.huffmanTables.size();
    Status status =
        read(palettes.layoutTable, isBinomial ? "Chunk tilings" : "Endpoint references", isBinomial ? 512 : 256);
    for (const Side side : {kColorSide, kAlphaSide}) {
        if (sections.endpoints[side].count == 0)
            continue;
        Palette& palette = palettes.sides[side];
        palette.tableStatistics = statistics.huffmanTables.size();
        if (status)
            status = read(palette.endpointTable, fmt::format("{} endpoint index delta", kSideNames[side]), 1 << 14);
        if (status)
            status = read(palette.selectorTable,
                          fmt::format("{} selector index{}", kSideNames[side], isBinomial ? " delta" : ""), 1 << 14);
    }
    return status;
}

} // namespace

Result<Bitstream> detectBitstream(Bytes file, const Format& format, const Sections& sections) {
    if (format.isEtc())
        return Bitstream::Unity;
    const Side side = usesSide(format, kColorSide) ? kColorSide : kAlphaSide;
    const ByteRange range = sections.selectors[side].range;
    const uint32_t alphabet = BitReader<BitOrder::HighFirst>(file, range).read(14);
    const uint32_t unityMost = selectorAlphabet(Bitstream::Unity, kSelectorSteps[side]);
    const uint32_t binomialMost = selectorAlphabet(Bitstream::Binomial, kSelectorSteps[side]);
    // Binomial's first entry counts up from zero, so it uses the middle symbol or a later one.
    const uint32_t binomialLeast = binomialMost / 2 + 1;
    if (alphabet >= 1 && alphabet <= unityMost)
        return Bitstream::Unity;
    if (alphabet >= binomialLeast && alphabet <= binomialMost)
        return Bitstream::Binomial;
    return damaged(FindingCode::CrnBitstream,
                   fmt::format("the selector palette declares {} symbols, which fits neither Unity's bitstream (1 to "
                               "{}) nor Binomial's ({} to {})",
                               alphabet, unityMost, binomialLeast, binomialMost),
                   {range.offset, 2});
}

Result<Palettes> readPalettes(Bytes file, const Format& format, Bitstream bitstream, const Sections& sections,
                              Statistics& statistics) {
    Palettes palettes;
    palettes.format = &format;
    palettes.bitstream = bitstream;
    for (const Side side : {kColorSide, kAlphaSide}) {
        if (!usesSide(format, side))
            continue;
        if (const Status status = readSide(file, sections, side, palettes, statistics); !status)
            return status.failure();
    }
    if (const Status status = readLevelTables(file, sections, palettes, statistics); !status)
        return status.failure();
    return palettes;
}

} // namespace texscope::crn
