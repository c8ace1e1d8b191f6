// ETC1S always becomes BC7's mode 5, without rotation.
#include "blocks/bc/bc7.h"
#include "transcode/kernels/line_kernels.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"
#include "transcode/targets/to_bc7_from_uastc.h"

#include <algorithm>

namespace texscope {
namespace {

/// Each end has a byte for each channel: seven bits of colour, or eight of alpha. Steps have two bits a texel.
struct Part {
    std::array<uint32_t, 2> ends;
    uint32_t steps;
};

Part colorOf(const etc1s::Block& block) {
    fit::Line<3> line{};
    if (block.selector.distinct == 2) {
        for (unsigned c = 0; c < 3; ++c)
            line.ends[c] = {static_cast<uint8_t>(fit::darkest(block)[c] / 2),
                            static_cast<uint8_t>(fit::brightest(block)[c] / 2)};
        line.steps = fit::highestTo(block.selector, 3);
    } else {
        const fit::ChannelTables tables{fit::kBc7Lines, fit::kBc7Solid};
        line = fit::fitLine<3>(block, {tables, tables, tables});
    }
    Part part{{}, fit::recode<2>(block.selector.rows, line.steps)};
    for (unsigned c = 0; c < 3; ++c)
        part.ends = {part.ends[0] | uint32_t{line.ends[c].first} << 8 * c,
                     part.ends[1] | uint32_t{line.ends[c].second} << 8 * c};
    return part;
}

Part plannedColorOf(const Plans<colorOf>& plans, const etc1s::Block& block) {
    const Part& plan = plans.of(block);
    return {plan.ends, fit::recodeAs(plan.steps, block.selector.rows)};
}

Part alphaOf(const etc1s::Block& block) {
    const unsigned distinct = block.selector.distinct;
    const unsigned channel = distinct == 2 ? kGreen : kRed;
    const fit::Coding coding = distinct > 2
                                   ? fit::entryFor(fit::kBc7AlphaCodings, block, channel)
                                   : fit::Coding{{fit::darkest(block)[channel], fit::brightest(block)[channel]},
                                                 fit::highestTo(block.selector, distinct == 2 ? 3 : 0)};
    return {{coding.ends.first, coding.ends.second}, fit::recode<2>(block.selector.rows, coding.codes)};
}

/// The first texel stores no top bit, so a part that would need it is mirrored. That goes either way at random, so it
/// is done without a branch.
inline Part anchored(const Part& part) {
    const uint32_t mirror = 0 - (part.steps >> 1 & 1);
    const uint32_t swap = (part.ends[0] ^ part.ends[1]) & mirror;
    const uint32_t steps = part.steps ^ mirror;
    return {{part.ends[0] ^ swap, part.ends[1] ^ swap}, (steps & 1) | steps >> 2 << 1};
}

inline Bits128 pack(const Part& anyColor, const std::optional<etc1s::Block>& alphaBlock) {
    const Part color = anchored(anyColor);
    const Part alpha = alphaBlock ? anchored(alphaOf(*alphaBlock)) : Part{{255, 255}, 0};
    const auto apart = [](uint64_t end) { return (end & 0xFF) | (end & 0xFF00) << 6 | (end & 0xFF0000) << 12; };
    const uint64_t alphaEnds = alpha.ends[0] | alpha.ends[1] << 8;
    return {1U << 5 | apart(color.ends[0]) << 8 | apart(color.ends[1]) << 15 | alphaEnds << 50,
            alphaEnds >> 14 | uint64_t{color.steps} << 2 | uint64_t{alpha.steps} << 33};
}

std::array<int16_t, 2> chromaOf(const etc1s::Block& block) {
    const int red = widen(block.endpoint.base[kRed], 5);
    const int blue = widen(block.endpoint.base[kBlue], 5);
    return {static_cast<int16_t>(2 * (red - blue)),
            static_cast<int16_t>(2 * widen(block.endpoint.base[kGreen], 5) - red - blue)};
}

/// With the chroma filter that Basis Universal applies by default.
void toBc7Filtered(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<colorOf> plans(surface);
    const size_t across = surface.color->blocksAcross;
    const std::vector<int32_t> blank(across + 2 + kBatch);
    std::array<kernels::ChromaRow, 3> chroma;
    chroma.fill({blank, blank});
    kernels::Mode5Row row{{blank, blank}, blank};
    const auto advance = [&](size_t y) {
        std::rotate(chroma.begin(), chroma.begin() + 1, chroma.end());
        for (size_t x = 0; x < across; ++x) {
            const auto [orange, green] = chromaOf(blockAt(surface, y * across + x).color);
            chroma[2][0][x + 1] = orange;
            chroma[2][1][x + 1] = green;
        }
        for (std::vector<int32_t>& values : chroma[2]) {
            values[0] = values[1];
            values[across + 1] = values[across];
        }
    };
    advance(std::max(strip.rows.first, 1U) - 1);
    advance(strip.rows.first);
    for (uint32_t y = strip.rows.first; y < strip.rows.end(); ++y) {
        advance(std::min(y + 1, surface.color->blocksDown - 1));
        for (size_t x = 0; x < across; ++x) {
            const Part color = plannedColorOf(plans, blockAt(surface, y * across + x).color);
            std::tie(row.ends[0][x], row.ends[1][x], row.steps[x]) =
                std::tuple<int32_t, int32_t, int32_t>(color.ends[0], color.ends[1], color.steps);
        }
        kernels::filterChroma(chroma, across, row);
        for (size_t x = 0; x < across; ++x) {
            const Part color{{static_cast<uint32_t>(row.ends[0][x]), static_cast<uint32_t>(row.ends[1][x])},
                             static_cast<uint32_t>(row.steps[x])};
            store(&strip.out[(y * across + x) * sizeof(Bits128)], pack(color, blockAt(surface, y * across + x).alpha));
        }
    }
}

void toBc7Unfiltered(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<colorOf> plans(surface);
    mapBlocks(surface, strip,
              [&](const Etc1sBlocks& blocks) { return pack(plannedColorOf(plans, blocks.color), blocks.alpha); });
}

} // namespace

extern const Target kBc7Target{"bc7", &kBc7Format, "Desktops and consoles since about 2010", toBc7Filtered, toBc7};
extern const Target kBc7UnfilteredTarget{"bc7-unfiltered", &kBc7Format, "BC7 without the chroma filter that ETC1S gets",
                                         toBc7Unfiltered,  toBc7,       AlphaToOpaque::Never,
                                         "unfiltered"};

} // namespace texscope
