// Fits a target's endpoints to an ETC1S block by looking it up in the fit tables, which tables/fit_tables.h explains.
// The special cases are those of Basis Universal 2.5.
#pragma once

#include "payload/etc1s/surface.h"
#include "transcode/plans/remap.h"
#include "transcode/strip.h"
#include "transcode/tables/fit_tables.h"

namespace texscope::fit {

/// The darkest colour that a texel of the block has.
[[nodiscard]] inline Rgba darkest(const etc1s::Block& block) {
    return block.endpoint.shades[block.selector.lowest];
}

[[nodiscard]] inline Rgba brightest(const etc1s::Block& block) {
    return block.endpoint.shades[block.selector.highest];
}

/// For a block of two colours that become the endpoints: its highest selector maps to `mapped`, and the rest to 0.
[[nodiscard]] inline SelectorMapping mapHighestTo(const etc1s::SelectorSet& selector, uint8_t mapped) {
    SelectorMapping mapping{};
    mapping[selector.highest] = mapped;
    return mapping;
}

/// A table's entry for one channel of a block that uses at least two selectors.
template <class Table>
[[nodiscard]] const auto& entryFor(const Table& table, const etc1s::Block& block, unsigned channel) {
    return table[channelIndex(block.endpoint.table, block.endpoint.base[channel])]
                [kSelectorRangeIndices[block.selector.lowest][block.selector.highest]];
}

/// For a block of at most two selectors, whose values eight-bit endpoints hold exactly. `storedForSecond` is the
/// stored selector of the second endpoint.
[[nodiscard]] inline ChannelFit exactChannelFit(const etc1s::Block& block, unsigned channel, uint8_t storedForSecond) {
    const uint8_t storedForHighest = block.selector.distinct == 2 ? storedForSecond : uint8_t{0};
    return {.endpoints = {darkest(block)[channel], brightest(block)[channel]},
            .storedSelectors = mapHighestTo(block.selector, storedForHighest)};
}

/// Endpoints for some channels, and the one mapping of selectors that they share.
template <size_t Channels>
struct Line {
    std::array<Endpoints, Channels> endpoints{};
    SelectorMapping mapping{};
};

/// The mapping with the least error over all channels, and the first of those that tie.
template <size_t Channels>
[[nodiscard]] Line<Channels> bestLine(const std::array<const LineFits*, Channels>& channels) {
    // With the mapping's index in the bits below its error, one minimum finds both without a branch.
    constexpr unsigned kIndexBits = 4;
    static_assert(kSelectorMappings.size() <= 1U << kIndexBits);
    uint32_t leastKey = UINT32_MAX;
    for (uint32_t mapping = 0; mapping < kSelectorMappings.size(); ++mapping) {
        uint32_t error = 0;
        for (const LineFits* fits : channels)
            error += fits->errors[mapping];
        leastKey = std::min(leastKey, error << kIndexBits | mapping);
    }
    const uint32_t best = bitsOf(leastKey, 0, kIndexBits);
    Line<Channels> line{.mapping = kSelectorMappings[best]};
    for (size_t c = 0; c < Channels; ++c)
        line.endpoints[c] = channels[c]->endpoints[best];
    return line;
}

/// Whether a block uses only the outer selectors of the widest table. That is nearly always a sharp edge between black
/// and white, which a fitted line would turn grey.
[[nodiscard]] inline bool isHighContrast(const etc1s::Block& block) {
    return block.endpoint.table == kWidestTable && block.selector.distinct == 2 && block.selector.lowest == 0 &&
           block.selector.highest == 3;
}

/// The tables that serve one channel of a target.
struct TableSet {
    const LineTable& lines;
    const SolidTable& solid;
    /// These round a value to the first and to the second endpoint. They are null if the target has no special case for
    /// blocks of high contrast.
    const SolidTable* nearestFirst = nullptr;
    const SolidTable* nearestSecond = nearestFirst;
};

/// A line through a block's colours. A solid block gets the blend that is nearest to its colour, a block of high
/// contrast gets its two colours as endpoints, and any other gets the best mapping. A line of one channel fits green.
template <size_t Channels>
[[nodiscard]] Line<Channels> fitLine(const etc1s::Block& block, const std::array<TableSet, Channels>& tables) {
    constexpr unsigned kFirstChannel = Channels == 1 ? kGreen : kRed;
    Line<Channels> line{};
    if (block.selector.distinct == 1) {
        for (unsigned c = 0; c < Channels; ++c)
            line.endpoints[c] = tables[c].solid[darkest(block)[kFirstChannel + c]];
        line.mapping.fill(kSolidSelector);
    } else if (tables[0].nearestFirst != nullptr && isHighContrast(block)) {
        for (unsigned c = 0; c < Channels; ++c) {
            const uint8_t dark = darkest(block)[kFirstChannel + c];
            const uint8_t bright = brightest(block)[kFirstChannel + c];
            line.endpoints[c] = {(*tables[c].nearestFirst)[dark].first, (*tables[c].nearestSecond)[bright].first};
        }
        line.mapping = {0, 0, 0, 3};
    } else {
        std::array<const LineFits*, Channels> entries{};
        for (unsigned c = 0; c < Channels; ++c)
            entries[c] = &entryFor(tables[c].lines, block, kFirstChannel + c);
        line = bestLine(entries);
    }
    return line;
}

} // namespace texscope::fit
