#include "payload/etc1s/codebooks.h"

#include "blocks/etc/eac.h"
#include "core/finding_code.h"
#include "payload/codebook_reader.h"

#include <algorithm>

namespace texscope::etc1s {
namespace {

using Reader = CodebookReader<BitOrder::LowFirst>;

/// A bit for each step.
constexpr std::array<unsigned, Selector::kKinds> kStepsOfKind = {1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 14, 15};

Status readEndpoints(Bytes file, const Sections& sections, Codebooks& codebooks, Statistics& statistics) {
    Reader reader(file, sections.endpoints, "endpoint codebook", statistics.huffmanTables);
    reader.readTable("Colour delta after 0–9", 32);
    reader.readTable("Colour delta after 10–21", 32);
    reader.readTable("Colour delta after 22–31", 32);
    reader.readTable("Intensity delta", 8);
    const bool grey = reader.bits(1) != 0;

    etc::Color color = {16, 16, 16};
    uint8_t table = 0;
    Status status = reader.readEntries(sections.endpointCount, [&] {
        table = (table + reader.symbol(3)) & 7;
        for (uint8_t& channel : std::span(color).first(grey ? 1 : 3))
            channel = (channel + reader.symbol(channel <= 9 ? 0 : channel <= 21 ? 1 : 2)) & 31;
        codebooks.endpoints.emplace_back(grey ? etc::Color{color[0], color[0], color[0]} : color, table);
    });

    CodebookStatistics& book = statistics.codebooks.emplace_back();
    book.name = "Endpoints";
    book.range = sections.endpoints;
    for (const Endpoint& e : codebooks.endpoints)
        book.endpoints.push_back(etcEndpointEntry(e.base, e.table));
    book.uses.resize(book.endpoints.size());
    return status;
}

Status readSelectors(Bytes file, const Sections& sections, Codebooks& codebooks, Statistics& statistics) {
    Reader reader(file, sections.selectors, "selector codebook", statistics.huffmanTables);
    const bool builtIn = reader.bits(1) != 0;
    if (builtIn || reader.bits(1) != 0)
        return unsupported(FindingCode::OldSelectorCodebook,
                           fmt::format("the file uses {} selector codebook, which Basis Universal wrote in 2019 and "
                                       "no longer reads",
                                       builtIn ? "the built-in" : "a hybrid"),
                           ByteRange{sections.selectors.offset, 1});
    const bool plain = reader.bits(1) != 0;
    if (!plain)
        reader.readTable("Selector row XOR", 256);

    uint32_t steps = 0;
    Status status = reader.readEntries(sections.selectorCount, [&] {
        const bool coded = !plain && !codebooks.selectors.empty();
        steps = coded ? steps : 0;
        for (unsigned row = 0; row < 4; ++row)
            steps ^= (coded ? reader.symbol() : reader.bits(8)) << 8 * row;
        codebooks.selectors.emplace_back(steps);
    });

    CodebookStatistics& book = statistics.codebooks.emplace_back();
    book.name = "Selectors";
    book.range = sections.selectors;
    for (const Selector& selector : codebooks.selectors)
        book.selectors.push_back(selector.steps());
    book.uses.resize(book.selectors.size());
    return status;
}

Status readSliceTables(Bytes file, const Sections& sections, Codebooks& codebooks, Statistics& statistics) {
    // Indices are checked where they are used, because only then is the block known.
    const std::array<std::pair<const char*, uint32_t>, kSliceTableCount> tables = {{{"Endpoint predictors", 257},
                                                                                    {"Endpoint index delta", 1 << 14},
                                                                                    {"Selector index", 1 << 14},
                                                                                    {"Selector run length", 64}}};
    BitReader<BitOrder::LowFirst> reader(file, sections.tables);
    for (size_t i = 0; i < tables.size(); ++i) {
        auto table = Table::read(reader, tables[i].first, tables[i].second);
        if (!table)
            return table.failure();
        statistics.huffmanTables.emplace_back(*table);
        codebooks.tables[i] = std::move(*table);
    }
    const ByteRange place = reader.place();
    codebooks.historySize = reader.read(13);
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
      etcColors(static_cast<uint32_t>(etc::packColors({{base, base}, {table, table}, true, false}))) {}

Selector::Selector(uint32_t steps)
    : rows(steps), etcSelectorBits(static_cast<uint32_t>(etc::packSelectors(this->steps()) >> 32)) {
    unsigned seen = 0;
    for (unsigned i = 0; i < 16; ++i) {
        wideRows |= uint64_t{step(i)} << 3 * i;
        wideColumns |= uint64_t{step(i)} << eac::selectorShift(i);
        lowest = std::min(lowest, step(i));
        highest = std::max(highest, step(i));
        seen |= 1U << step(i);
    }
    distinct = static_cast<uint8_t>(std::popcount(seen));
    const unsigned filledIn = distinct > 2 ? (2U << highest) - (1U << lowest) : seen;
    kind = static_cast<uint8_t>(std::ranges::find(kStepsOfKind, filledIn) - kStepsOfKind.begin());
}

BlockValues Selector::steps() const {
    BlockValues values;
    for (unsigned i = 0; i < 16; ++i)
        values[i] = step(i);
    return values;
}

std::span<const Selector, Selector::kKinds> probeSelectors() {
    static const auto probes = [] {
        std::vector<Selector> all(Selector::kKinds, Selector(0b11'10'01'00));
        for (uint8_t kind = 0; kind < Selector::kKinds; ++kind) {
            all[kind].lowest = static_cast<uint8_t>(std::countr_zero(kStepsOfKind[kind]));
            all[kind].highest = static_cast<uint8_t>(std::bit_width(kStepsOfKind[kind]) - 1);
            all[kind].distinct = static_cast<uint8_t>(std::popcount(kStepsOfKind[kind]));
            all[kind].kind = kind;
        }
        return all;
    }();
    return std::span(probes).first<Selector::kKinds>();
}

Result<Codebooks> readCodebooks(Bytes codebookFile, Bytes tableFile, const Sections& sections, Statistics& statistics) {
    if (sections.endpointCount == 0 || sections.selectorCount == 0)
        return damaged(
            FindingCode::Codebook,
            fmt::format("the header counts {} endpoints and {} selectors, but ETC1S needs at least one of each",
                        sections.endpointCount, sections.selectorCount),
            sections.endpointCount == 0 ? sections.endpoints : sections.selectors);
    Codebooks codebooks;
    for (const auto readSection : {readEndpoints, readSelectors, readSliceTables}) {
        const Bytes file = readSection == readSliceTables ? tableFile : codebookFile;
        if (const Status status = readSection(file, sections, codebooks, statistics); !status)
            return status.failure();
    }
    return codebooks;
}

} // namespace texscope::etc1s
