// What all slices of an ETC1S file share: two codebooks, and the Huffman tables of the slices. Sections are those of
// the .basis specification (spec/basis_spec.txt in Basis Universal).
//
// ETC1S is ETC1 whose two halves have the same base colour and intensity table (Khronos Data Format Specification,
// section "ETC1S"). A block is therefore one endpoint and 16 selectors. A file lists both in codebooks, and its slices
// hold only indices into them, which slice.cpp decodes.
//
//     Endpoint codebook  7.0  four Huffman tables, a flag for grey, then each entry as deltas from the one before
//     Selector codebook  8.0  three flags, then each entry as four bytes: raw, or XORed with the entry before
//     Slice tables       9.0  four Huffman tables, then the size of the selector history
//
// Each of the three is a stream of its own, read from the low bit of each byte. core/huffman.h reads the tables
// (section 6.0).

#include "payload/etc1s/codebooks.h"

#include "blocks/etc/eac.h"
#include "core/finding_code.h"
#include "payload/codebook_reader.h"
#include "payload/etc1s/codebook_format.h"
#include "payload/etc1s/slice_format.h"

#include <algorithm>

namespace texscope::etc1s {
namespace {

using Reader = CodebookReader<BitOrder::LowFirst>;

/// For each kind of entry, a bit for each selector that occurs. With three or more, those in between count as well.
constexpr std::array<unsigned, SelectorSet::kKinds> kSelectorsOfKind = {
    0b0001, 0b0010, 0b0100, 0b1000, 0b0011, 0b0101, 0b0110, 0b1001, 0b1010, 0b1100, 0b0111, 0b1110, 0b1111};

/// Section 7.0.
Status readEndpoints(Bytes file, const Sections& sections, Codebooks& codebooks, Statistics& statistics) {
    Reader reader(file, sections.endpoints, "endpoint codebook", statistics.huffmanTables);
    reader.readTable("Colour delta after 0–9", kColorValues);
    reader.readTable("Colour delta after 10–21", kColorValues);
    reader.readTable("Colour delta after 22–31", kColorValues);
    reader.readTable("Intensity delta", kIntensityTables);
    const bool isGrey = reader.flag();
    const size_t storedChannels = isGrey ? 1 : 3;

    etc::Color color = kColorBeforeFirst;
    uint8_t table = 0;
    Status status = reader.readEntries(sections.endpointCount, [&] {
        table = static_cast<uint8_t>((table + reader.symbol(kIntensityDelta)) % kIntensityTables);
        for (uint8_t& channel : std::span(color).first(storedChannels))
            channel = static_cast<uint8_t>((channel + reader.symbol(colorTableAfter(channel))) % kColorValues);
        codebooks.endpoints.emplace_back(isGrey ? etc::Color{color[0], color[0], color[0]} : color, table);
    });

    CodebookStatistics& book = statistics.codebooks.emplace_back();
    book.name = "Endpoints";
    book.range = sections.endpoints;
    for (const Endpoint& endpoint : codebooks.endpoints)
        book.endpoints.push_back(etcEndpointEntry(endpoint.base, endpoint.table));
    book.uses.resize(book.endpoints.size());
    return status;
}

/// Section 8.0. The two bits of a texel count from the darkest colour to the brightest, unlike those of an ETC1 block.
Status readSelectors(Bytes file, const Sections& sections, Codebooks& codebooks, Statistics& statistics) {
    Reader reader(file, sections.selectors, "selector codebook", statistics.huffmanTables);
    const bool isBuiltIn = reader.flag();
    const bool isHybrid = reader.flag();
    if (isBuiltIn || isHybrid)
        return unsupported(FindingCode::OldSelectorCodebook,
                           fmt::format("the file uses {} selector codebook, which Basis Universal wrote in 2019 and "
                                       "no longer reads",
                                       isBuiltIn ? "the built-in" : "a hybrid"),
                           ByteRange{sections.selectors.offset, 1});
    const bool isRaw = reader.flag();
    if (!isRaw)
        reader.readTable("Selector row XOR", 1 << kSelectorRowBits);

    Status status = reader.readEntries(sections.selectorCount, [&] {
        // The first entry is always raw.
        const bool isXored = !isRaw && !codebooks.selectors.empty();
        uint32_t rows = isXored ? codebooks.selectors.back().rows : 0;
        for (unsigned row = 0; row < kSelectorRows; ++row) {
            const uint32_t byte = isXored ? reader.symbol() : reader.bits(kSelectorRowBits);
            rows ^= byte << kSelectorRowBits * row;
        }
        codebooks.selectors.emplace_back(rows);
    });

    CodebookStatistics& book = statistics.codebooks.emplace_back();
    book.name = "Selectors";
    book.range = sections.selectors;
    for (const SelectorSet& selector : codebooks.selectors)
        book.selectors.push_back(selector.values());
    book.uses.resize(book.selectors.size());
    return status;
}

/// Section 9.0.
Status readSliceTables(Bytes file, const Sections& sections, Codebooks& codebooks, Statistics& statistics) {
    struct TableRow {
        const char* name;
        uint32_t alphabetLimit;
    };
    // Indices are checked against their codebooks where they are used, because only then is the block known.
    constexpr std::array<TableRow, kSliceTableCount> kTables = {{
        {.name = "Endpoint predictors", .alphabetLimit = kRepeatPredictors + 1},
        {.name = "Endpoint index delta", .alphabetLimit = kLargestIndexAlphabet},
        {.name = "Selector index", .alphabetLimit = kLargestIndexAlphabet},
        {.name = "Selector run length", .alphabetLimit = kLongRun + 1},
    }};
    BitReader<BitOrder::LowFirst> reader(file, sections.tables);
    for (size_t i = 0; i < kTables.size(); ++i) {
        TRY_ASSIGN(codebooks.tables[i], Table::read(reader, kTables[i].name, kTables[i].alphabetLimit));
        statistics.huffmanTables.emplace_back(codebooks.tables[i]);
    }
    const ByteRange place = reader.place();
    codebooks.historySize = reader.read(kHistorySizeBits);
    if (reader.overran())
        return damaged(FindingCode::HuffmanTable, "the slice tables end before the size of the selector history",
                       place);
    if (codebooks.historySize == 0)
        return damaged(FindingCode::HuffmanTable, "the selector history has size 0, and must hold at least one entry",
                       place);
    return {};
}

} // namespace

Endpoint::Endpoint(etc::Color base5, uint8_t intensityTable)
    : shades(etc::shades(base5, 5, intensityTable)), base(base5), table(intensityTable),
      etcColors(static_cast<uint32_t>(etc::packUniformColors(base, table))) {}

SelectorSet::SelectorSet(uint32_t packedRows)
    : rows(packedRows), etcSelectorBits(static_cast<uint32_t>(etc::packSelectors(values()) >> 32)) {
    unsigned occurring = 0;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        const uint8_t selector = at(texel);
        wideRows |= uint64_t{selector} << 3 * texel;
        wideColumns |= uint64_t{selector} << eac::selectorShift(texel);
        lowest = std::min(lowest, selector);
        highest = std::max(highest, selector);
        occurring |= 1U << selector;
    }
    distinct = static_cast<uint8_t>(std::popcount(occurring));
    const unsigned lowestToHighest = (2U << highest) - (1U << lowest);
    const unsigned ofKind = distinct > 2 ? lowestToHighest : occurring;
    kind = static_cast<uint8_t>(std::ranges::find(kSelectorsOfKind, ofKind) - kSelectorsOfKind.begin());
}

BlockValues SelectorSet::values() const {
    BlockValues selectors;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        selectors[texel] = at(texel);
    return selectors;
}

std::span<const SelectorSet, SelectorSet::kKinds> probeSelectors() {
    static const auto probes = [] {
        std::vector<SelectorSet> all(SelectorSet::kKinds, SelectorSet(0b11'10'01'00));
        for (uint8_t kind = 0; kind < SelectorSet::kKinds; ++kind) {
            all[kind].lowest = static_cast<uint8_t>(std::countr_zero(kSelectorsOfKind[kind]));
            all[kind].highest = static_cast<uint8_t>(std::bit_width(kSelectorsOfKind[kind]) - 1);
            all[kind].distinct = static_cast<uint8_t>(std::popcount(kSelectorsOfKind[kind]));
            all[kind].kind = kind;
        }
        return all;
    }();
    return std::span(probes).first<SelectorSet::kKinds>();
}

Result<Codebooks> readCodebooks(Bytes codebookFile, Bytes tableFile, const Sections& sections, Statistics& statistics) {
    if (sections.endpointCount == 0 || sections.selectorCount == 0)
        return damaged(
            FindingCode::Codebook,
            fmt::format("the header counts {} endpoints and {} selectors, but ETC1S needs at least one of each",
                        sections.endpointCount, sections.selectorCount),
            sections.endpointCount == 0 ? sections.endpoints : sections.selectors);
    Codebooks codebooks;
    TRY(readEndpoints(codebookFile, sections, codebooks, statistics));
    TRY(readSelectors(codebookFile, sections, codebooks, statistics));
    TRY(readSliceTables(tableFile, sections, codebooks, statistics));
    return codebooks;
}

} // namespace texscope::etc1s
