// What all levels of a CRN file share (sections "Codebooks" and "Level tables").
//
// Each side has a codebook of endpoints and one of selectors. A codebook is a stream of its own, read from the top bit
// of each byte: one or two Huffman tables, and then each entry as a change to the one before, starting from zeros. A
// further stream holds the Huffman tables with which the levels are coded.

#include "payload/crn/codebooks.h"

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
/// The field with which every Huffman table begins.
constexpr unsigned kAlphabetSizeBits = 14;
/// A layout symbol holds three tilings of three bits, or four references of two.
constexpr uint32_t kTilingAlphabet = 1 << 9;
constexpr uint32_t kReferenceAlphabet = 1 << 8;

bool usesSide(const Format& format, Side side) {
    return side == kColorSide ? format.color != ColorKind::None : format.alphaPlanes != 0;
}

/// Adds the next symbol of `table` to a field of `bits` bits, which wraps round.
void accumulate(uint8_t& field, unsigned bits, Reader& reader, size_t table = 0) {
    field = static_cast<uint8_t>(bitsOf(field + reader.symbol(table), 0, bits));
}

Status readDxtEndpoints(Reader& reader, uint32_t count, SideCodebooks& into, CodebookStatistics& book) {
    enum : uint8_t { kFiveBitTable, kSixBitTable };
    reader.readTable("Colour endpoint red and blue delta", 32);
    reader.readTable("Colour endpoint green delta", 64);
    std::array<etc::Color, 2> colors{};
    return reader.readEntries(count, [&] {
        for (etc::Color& color : colors) {
            accumulate(color[kRed], 5, reader, kFiveBitTable);
            accumulate(color[kGreen], 6, reader, kSixBitTable);
            accumulate(color[kBlue], 5, reader, kFiveBitTable);
        }
        const auto& [a, b] = colors;
        const uint32_t first = bc1::pack565(a[0], a[1], a[2]);
        const uint32_t second = bc1::pack565(b[0], b[1], b[2]);
        into.endpoints.push_back(bc1::pack(first, second, 0));
        book.endpoints.push_back(
            {bc1::line(first, second), fmt::format("RGB565 {} {} {} to {} {} {}", a[0], a[1], a[2], b[0], b[1], b[2])});
    });
}

Status readEtcEndpoints(Reader& reader, uint32_t count, SideCodebooks& into, CodebookStatistics& book) {
    reader.readTable("Colour endpoint delta", 32);
    etc::Color base{};
    uint8_t table = 0;
    return reader.readEntries(count, [&] {
        for (uint8_t& channel : base)
            accumulate(channel, 5, reader);
        accumulate(table, 3, reader);
        into.endpoints.push_back(etc::packUniformColors(base, table));
        book.endpoints.push_back(etcEndpointEntry(base, table));
    });
}

EndpointEntry describeAlphaEndpoint(bool isEac, uint8_t first, uint8_t second) {
    const auto scale = eac::Scale::fromBytes(first, second);
    const auto values = isEac ? eac::palette(scale) : bc4::palette(first, second);
    const auto grey = [&](unsigned selector) {
        const uint8_t value = values[(isEac ? eac::kStoredSelectors : bc4::kStoredSelectors)[selector]];
        return Rgba{value, value, value, 255};
    };
    return {{grey(0), grey(2), grey(5), grey(7)},
            isEac ? fmt::format("base {}, multiplier {}, table {}", scale.base, scale.multiplier, scale.table)
                  : fmt::format("{} to {}", first, second)};
}

/// An entry is the first two bytes of the block, in BC4 and in EAC alike.
Status readAlphaEndpoints(Reader& reader, uint32_t count, bool isEac, SideCodebooks& into, CodebookStatistics& book) {
    reader.readTable("Alpha endpoint delta", 256);
    uint8_t first = 0;
    uint8_t second = 0;
    return reader.readEntries(count, [&] {
        accumulate(first, 8, reader);
        accumulate(second, 8, reader);
        into.endpoints.push_back(bc4::pack(first, second, 0));
        book.endpoints.push_back(describeAlphaEndpoint(isEac, first, second));
    });
}

uint64_t packSelectorEntry(const Format& format, Side side, const BlockValues& selectors) {
    if (side == kColorSide)
        return format.isEtc() ? etc::packSelectors(selectors)
                              : bc1::pack(0, 0, packSelectors(selectors, bc1::kStoredSelectors));
    return format.isEtc() ? eac::pack({}, eac::packSelectors(selectors))
                          : bc4::pack(0, 0, packSelectors(selectors, bc4::kStoredSelectors));
}

uint8_t changedSelector(uint8_t selector, uint32_t digit, Bitstream bitstream, Side side) {
    if (bitstream == Bitstream::Unity)
        return static_cast<uint8_t>(selector ^ digit);
    // The digit is the difference plus `values - 1`, which modulo `values` is the difference minus one.
    const uint32_t values = selectorValues(side);
    return static_cast<uint8_t>((selector + digit + 1) % values);
}

Status readSelectors(Reader& reader, uint32_t count, Side side, Codebooks& codebooks, CodebookStatistics& book) {
    const Format& format = *codebooks.format;
    const Bitstream bitstream = codebooks.bitstream;
    const uint32_t radix = selectorRadix(bitstream, side);
    reader.readTable(
        fmt::format("{} selector pair {}", kSideNames[side], bitstream == Bitstream::Binomial ? "delta" : "XOR"),
        selectorAlphabet(bitstream, side));
    book.selectorLevels = selectorValues(side);
    SideCodebooks& into = codebooks.sides[side];
    BlockValues selectors{};
    return reader.readEntries(count, [&] {
        for (unsigned texel = 0; texel < kTexelsPerBlock; texel += 2) {
            const uint32_t symbol = reader.symbol();
            selectors[texel] = changedSelector(selectors[texel], symbol % radix, bitstream, side);
            selectors[texel + 1] = changedSelector(selectors[texel + 1], symbol / radix, bitstream, side);
        }
        book.selectors.push_back(selectors);
        into.selectors.push_back(packSelectorEntry(format, side, selectors));
        if (format.color == ColorKind::EtcHalves)
            into.transposedSelectors.push_back(packSelectorEntry(format, side, mirroredOnDiagonal(selectors)));
    });
}

/// Calls `read(reader, book)` for one codebook, and records it in the statistics.
template <class Read>
Status readSection(Bytes file, const CodebookSection& section, const std::string& name, Statistics& statistics,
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

Status readSide(Bytes file, const Sections& sections, Side side, Codebooks& codebooks, Statistics& statistics) {
    SideCodebooks& into = codebooks.sides[side];
    const CodebookSection& endpoints = sections.endpoints[side];
    const CodebookSection& selectors = sections.selectors[side];
    const bool isEtc = codebooks.format->isEtc();
    const auto endpointReader = [&](Reader& reader, CodebookStatistics& book) {
        if (side == kAlphaSide)
            return readAlphaEndpoints(reader, endpoints.count, isEtc, into, book);
        if (isEtc)
            return readEtcEndpoints(reader, endpoints.count, into, book);
        return readDxtEndpoints(reader, endpoints.count, into, book);
    };
    const auto selectorReader = [&](Reader& reader, CodebookStatistics& book) {
        return readSelectors(reader, selectors.count, side, codebooks, book);
    };
    into.codebookStatistics = statistics.codebooks.size();
    TRY(readSection(file, endpoints, fmt::format("{} endpoints", kSideNames[side]), statistics, endpointReader));
    return readSection(file, selectors, fmt::format("{} selectors", kSideNames[side]), statistics, selectorReader);
}

Status readLevelTables(Bytes file, const Sections& sections, Codebooks& codebooks, Statistics& statistics) {
    BitReader<BitOrder::HighFirst> reader(file, sections.tables);
    const auto read = [&](Table& table, std::string name, uint32_t alphabetLimit) -> Status {
        TRY_ASSIGN(table, Table::read(reader, std::move(name), alphabetLimit));
        statistics.huffmanTables.emplace_back(table);
        return {};
    };
    const bool isBinomial = codebooks.bitstream == Bitstream::Binomial;
    codebooks.layoutStatistics = statistics.huffmanTables.size();
    if (isBinomial)
        TRY(read(codebooks.layoutTable, "Chunk tilings", kTilingAlphabet));
    else
        TRY(read(codebooks.layoutTable, "Endpoint references", kReferenceAlphabet));
    for (const Side side : {kColorSide, kAlphaSide}) {
        // The header's count says whether a side has tables here, even if the format does not use that side.
        if (sections.endpoints[side].count == 0)
            continue;
        SideCodebooks& into = codebooks.sides[side];
        into.tableStatistics = statistics.huffmanTables.size();
        TRY(read(into.endpointTable, fmt::format("{} endpoint index delta", kSideNames[side]), kLargestIndexAlphabet));
        TRY(read(into.selectorTable, fmt::format("{} selector index{}", kSideNames[side], isBinomial ? " delta" : ""),
                 kLargestIndexAlphabet));
    }
    return {};
}

} // namespace

// Section "Telling the bitstreams apart".
Result<Bitstream> detectBitstream(Bytes file, const Format& format, const Sections& sections) {
    if (format.isEtc())
        return Bitstream::Unity;
    const Side side = usesSide(format, kColorSide) ? kColorSide : kAlphaSide;
    const ByteRange range = sections.selectors[side].range;
    const uint32_t alphabet = BitReader<BitOrder::HighFirst>(file, range).read(kAlphabetSizeBits);
    const uint32_t unityMost = selectorAlphabet(Bitstream::Unity, side);
    const uint32_t binomialMost = selectorAlphabet(Bitstream::Binomial, side);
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

Result<Codebooks> readCodebooks(Bytes file, const Format& format, Bitstream bitstream, const Sections& sections,
                                Statistics& statistics) {
    Codebooks codebooks;
    codebooks.format = &format;
    codebooks.bitstream = bitstream;
    for (const Side side : {kColorSide, kAlphaSide}) {
        if (usesSide(format, side))
            TRY(readSide(file, sections, side, codebooks, statistics));
    }
    TRY(readLevelTables(file, sections, codebooks, statistics));
    return codebooks;
}

} // namespace texscope::crn
