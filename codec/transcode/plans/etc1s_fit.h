#pragma once

#include "payload/etc1s/surface.h"
#include "transcode/strip.h"
#include "transcode/tables/fit_tables.h"

/// What the transcodes from ETC1S share: looking a block up in the fit tables, and renumbering its steps.
namespace texscope::fit {

/// Replaces the step in each of 16 fields of `Width` bits with its code, all at once.
template <unsigned Width, class Word>
[[nodiscard]] constexpr Word recode(Word steps, const Mapping& storedSelectorOf) {
    constexpr auto kOnes = [] {
        Word ones = 0;
        for (unsigned i = 0; i < 16; ++i)
            ones |= Word{1} << i * Width;
        return ones;
    }();
    const Word low = steps & kOnes;
    const Word high = steps >> 1 & kOnes;
    return (kOnes & ~(low | high)) * storedSelectorOf[0] + (low & ~high) * storedSelectorOf[1] +
           (high & ~low) * storedSelectorOf[2] + (low & high) * storedSelectorOf[3];
}

/// The same with the codes of the four steps in the low eight bits of `plan`.
[[nodiscard]] constexpr uint32_t recodeAs(uint32_t plan, uint32_t steps) {
    return recode<2>(steps, {static_cast<uint8_t>(plan & 3), static_cast<uint8_t>(plan >> 2 & 3),
                             static_cast<uint8_t>(plan >> 4 & 3), static_cast<uint8_t>(plan >> 6 & 3)});
}

/// For a block whose half from bit `First` on has two bits for each texel, row by row.
template <unsigned First>
[[nodiscard]] constexpr uint64_t withSteps(uint64_t plan, const etc1s::Selector& selector) {
    return (plan & ~(uint64_t{UINT32_MAX} << First)) |
           uint64_t{recodeAs(static_cast<uint32_t>(plan >> First), selector.rows)} << First;
}

/// `outer` applied to what `inner` gives.
[[nodiscard]] constexpr Mapping chain(const Mapping& inner, const Mapping& outer) {
    return {outer[inner[0]], outer[inner[1]], outer[inner[2]], outer[inner[3]]};
}

/// `code` for the highest step that a block uses, and 0 for the rest.
[[nodiscard]] inline Mapping highestTo(const etc1s::Selector& selector, uint8_t code) {
    Mapping mapping{};
    mapping[selector.highest] = code;
    return mapping;
}

[[nodiscard]] inline Rgba darkest(const etc1s::Block& block) {
    return block.endpoint.shades[block.selector.lowest];
}

[[nodiscard]] inline Rgba brightest(const etc1s::Block& block) {
    return block.endpoint.shades[block.selector.highest];
}

/// Only the outer steps of the widest table: nearly always sharp black on white, which a fitted line would grey.
[[nodiscard]] inline bool isStark(const etc1s::Block& block) {
    return block.endpoint.table == 7 && block.selector.distinct == 2 && block.selector.lowest == 0 &&
           block.selector.highest == 3;
}

/// A table's entry for one channel of a block that uses at least two steps.
template <class Table>
[[nodiscard]] const auto& entryFor(const Table& table, const etc1s::Block& block, unsigned channel) {
    return table[channelIndex(block.endpoint.table, block.endpoint.base[channel])]
                [spanIndex(block.selector.lowest, block.selector.highest)];
}

/// Ends for some channels, and the one mapping of steps that they share.
template <size_t Channels>
struct Line {
    std::array<Ends, Channels> ends;
    Mapping steps;
};

/// The mapping with the least error over all channels.
template <size_t Channels>
[[nodiscard]] Line<Channels> bestLine(const std::array<const Lines*, Channels>& channels) {
    uint32_t best = UINT32_MAX;
    for (uint32_t m = 0; m < kMappings.size(); ++m) {
        uint32_t error = 0;
        for (const Lines* lines : channels)
            error += lines->errors[m];
        best = std::min(best, error << 4 | m);
    }
    Line<Channels> line{{}, kMappings[best & 15]};
    for (size_t c = 0; c < Channels; ++c)
        line.ends[c] = channels[c]->ends[best & 15];
    return line;
}

/// The tables that serve one channel of a target.
struct ChannelTables {
    const LineTable& lines;
    const SolidTable& solid;
    const SolidTable* nearestFirst = nullptr; ///< Null if the target has no special case for stark blocks.
    const SolidTable* nearestSecond = nearestFirst;
};

/// A line through a block's colours: one table entry for a solid block, its two colours for a stark one, and
/// otherwise the best mapping. With one channel, that is green.
template <size_t Channels>
[[nodiscard]] Line<Channels> fitLine(const etc1s::Block& block, const std::array<ChannelTables, Channels>& tables) {
    constexpr unsigned kFirst = Channels == 1 ? kGreen : kRed;
    Line<Channels> line{};
    if (block.selector.distinct == 1) {
        for (unsigned c = 0; c < Channels; ++c)
            line.ends[c] = tables[c].solid[darkest(block)[kFirst + c]];
        line.steps = {1, 1, 1, 1};
    } else if (tables[0].nearestFirst != nullptr && isStark(block)) {
        for (unsigned c = 0; c < Channels; ++c)
            line.ends[c] = {(*tables[c].nearestFirst)[darkest(block)[kFirst + c]].first,
                            (*tables[c].nearestSecond)[brightest(block)[kFirst + c]].first};
        line.steps = {0, 0, 0, 3};
    } else {
        std::array<const Lines*, Channels> entries{};
        for (unsigned c = 0; c < Channels; ++c)
            entries[c] = &entryFor(tables[c].lines, block, kFirst + c);
        line = bestLine(entries);
    }
    return line;
}

} // namespace texscope::fit
