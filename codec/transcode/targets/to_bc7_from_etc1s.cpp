// ETC1S to BC7. Every block becomes mode 5, without rotation.
//
// Why mode 5: it is the one of BC7's eight modes that has the shape of ETC1S (Khronos Data Format Specification 1.4,
// "BC7"; `bc7::kModes` lists them).
//
//   - An ETC1S block has four colours along one line. That takes one subset and selectors of two bits, so the bits that
//     modes 0 to 3 and 7 spend on partitions would buy nothing.
//   - Alpha comes from a second slice, whose selectors have nothing to do with those of the colour. Only modes 4 and 5
//     give alpha selectors of its own. Mode 6 has one selector for all four channels.
//   - Of those two, mode 5 has the finer endpoints: seven bits of colour and eight of alpha, against five and six.
//
// With that shape, no texel needs to be decoded. The endpoints come from the fit tables, and the selectors are the
// block's own, remapped. Rotation would move the second set of selectors from alpha to a colour, so it stays 0.
//
// Another mode could serve some blocks better, such as mode 6 for an opaque one. But Basis Universal 2.5 writes mode 5
// for all of them, and a transcode has to give the bytes that players get (docs/fidelity.md).
//
// The target `bc7` then refits the blocks that lie on an edge between hues, which kernels/chroma_filter.cpp explains.
// `bc7-unfiltered` does not.
#include "blocks/bc/bc7.h"
#include "transcode/kernels/chroma_filter.h"
#include "transcode/models/bc7_from_astc.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"
#include "transcode/targets/to_bc7_from_uastc.h"

#include <algorithm>

namespace texscope {
namespace {

constexpr uint8_t kLastSelector = 3;

/// The colour or the alpha of a block in mode 5.
struct Mode5Line {
    /// The endpoints have a byte for each channel, which holds seven bits of colour or eight of alpha.
    uint32_t first;
    uint32_t second;
    uint32_t selectors; ///< Two bits for each texel.
};

constexpr Mode5Line kOpaqueAlpha = {.first = 255, .second = 255, .selectors = 0};

/// The two colours become the endpoints, and lose only their lowest bit.
fit::Line<3> lineOfTwoColors(const etc1s::Block& block) {
    fit::Line<3> line{.mapping = fit::mapHighestTo(block.selector, kLastSelector)};
    for (unsigned c = 0; c < 3; ++c) {
        line.endpoints[c] = {.first = static_cast<uint8_t>(fit::darkest(block)[c] >> 1),
                             .second = static_cast<uint8_t>(fit::brightest(block)[c] >> 1)};
    }
    return line;
}

Mode5Line colorOf(const etc1s::Block& block) {
    const fit::TableSet tables{.lines = fit::kBc7Lines, .solid = fit::kBc7Solid};
    const fit::Line<3> line =
        block.selector.distinct == 2 ? lineOfTwoColors(block) : fit::fitLine<3>(block, {tables, tables, tables});
    Mode5Line color{.first = 0, .second = 0, .selectors = fit::remap<2>(block.selector.rows, line.mapping)};
    for (unsigned c = 0; c < 3; ++c) {
        color.first |= uint32_t{line.endpoints[c].first} << (8 * c);
        color.second |= uint32_t{line.endpoints[c].second} << (8 * c);
    }
    return color;
}

Mode5Line plannedColorOf(const Plans<colorOf>& plans, const etc1s::Block& block) {
    const Mode5Line& plan = plans.of(block);
    return {.first = plan.first,
            .second = plan.second,
            .selectors = fit::remapAsPlanned(plan.selectors, block.selector.rows)};
}

Mode5Line alphaOf(const etc1s::Block& block) {
    // An alpha slice should be grey. If it is not, these are the channels that Basis Universal reads.
    const unsigned channel = block.selector.distinct == 2 ? kGreen : kRed;
    const fit::ChannelFit alpha = block.selector.distinct > 2 ? fit::entryFor(fit::kBc7AlphaFits, block, channel)
                                                              : fit::exactChannelFit(block, channel, kLastSelector);
    return {.first = alpha.endpoints.first,
            .second = alpha.endpoints.second,
            .selectors = fit::remap<2>(block.selector.rows, alpha.storedSelectors)};
}

/// The line as BC7 stores it, with 31 bits of selectors.
///
/// The first texel is the anchor, whose selector is stored without its top bit. If that bit is set, the endpoints
/// change places and all selectors are inverted, which decodes the same. A branch on it could not be predicted, so a
/// mask does the work.
inline Mode5Line anchored(const Mode5Line& line) {
    const uint32_t anchorTopBit = (line.selectors >> 1) & 1;
    const uint32_t onesIfMirrored = 0 - anchorTopBit;
    const uint32_t exchange = (line.first ^ line.second) & onesIfMirrored;
    const uint32_t selectors = line.selectors ^ onesIfMirrored;
    return {.first = line.first ^ exchange,
            .second = line.second ^ exchange,
            .selectors = (selectors & 1) | (selectors >> 2) << 1};
}

/// Moves the channels of an endpoint 14 bits apart, which leaves room between them for those of the other endpoint.
inline uint64_t interleavable(uint64_t endpoint) {
    return (endpoint & 0xFF) | (endpoint & 0xFF00) << 6 | (endpoint & 0xFF0000) << 12;
}

/// Gives the bits that `bc7::pack` would, but with the place of every field known when it is compiled.
inline Bits128 packMode5(const Mode5Line& colorLine, const std::optional<etc1s::Block>& alphaBlock) {
    // Mode n is stored as n zeros and a one. Two bits of rotation follow, and then these fields.
    constexpr uint64_t kModeBits = 1 << 5;
    constexpr unsigned kColorEndpointsAt = 8;
    constexpr unsigned kAlphaEndpointsAt = 50;
    constexpr unsigned kColorSelectorsAt = 66;
    constexpr unsigned kAlphaSelectorsAt = 97;

    const Mode5Line color = anchored(colorLine);
    const Mode5Line alpha = alphaBlock ? anchored(alphaOf(*alphaBlock)) : kOpaqueAlpha;
    const uint64_t colorEndpoints = interleavable(color.first) | interleavable(color.second) << 7;
    const uint64_t alphaEndpoints = alpha.first | alpha.second << 8;
    const uint64_t low = kModeBits | colorEndpoints << kColorEndpointsAt | alphaEndpoints << kAlphaEndpointsAt;
    const uint64_t high = alphaEndpoints >> (64 - kAlphaEndpointsAt) |
                          uint64_t{color.selectors} << (kColorSelectorsAt - 64) |
                          uint64_t{alpha.selectors} << (kAlphaSelectorsAt - 64);
    return {low, high};
}

void toBc7Unfiltered(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<colorOf> plans(surface);
    mapBlocks(surface, strip,
              [&](const Etc1sBlocks& blocks) { return packMode5(plannedColorOf(plans, blocks.color), blocks.alpha); });
}

void readChroma(const etc1s::IndexedSurface& surface, size_t y, kernels::ChromaRow& row) {
    const size_t blocksAcross = surface.color->blocksAcross;
    for (size_t x = 0; x < blocksAcross; ++x) {
        const etc::Color base = blockAt(surface, y * blocksAcross + x).color.endpoint.base;
        const int red = widen(base[kRed], 5);
        const int green = widen(base[kGreen], 5);
        const int blue = widen(base[kBlue], 5);
        row.orange[x + 1] = 2 * (red - blue);
        row.green[x + 1] = 2 * green - red - blue;
    }
    for (std::vector<int32_t>* values : {&row.orange, &row.green}) {
        (*values)[0] = (*values)[1];
        (*values)[blocksAcross + 1] = (*values)[blocksAcross];
    }
}

void toBc7Filtered(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<colorOf> plans(surface);
    const size_t blocksAcross = surface.color->blocksAcross;
    const uint32_t lastRow = surface.color->blocksDown - 1;

    // A window of three rows slides down the strip. Past the top and the bottom of the surface, the edge repeats.
    const kernels::ChromaRow blank(blocksAcross);
    std::array chroma = {blank, blank, blank};
    const auto slideTo = [&](uint32_t y) {
        std::rotate(chroma.begin(), chroma.begin() + 1, chroma.end());
        readChroma(surface, y, chroma.back());
    };
    slideTo(std::max(strip.rows.first, 1U) - 1);
    slideTo(strip.rows.first);

    kernels::Mode5Row row(blocksAcross);
    for (uint32_t y = strip.rows.first; y < strip.rows.end(); ++y) {
        slideTo(std::min(y + 1, lastRow));
        const size_t firstBlock = y * blocksAcross;
        for (size_t x = 0; x < blocksAcross; ++x) {
            const Mode5Line color = plannedColorOf(plans, blockAt(surface, firstBlock + x).color);
            row.firsts[x] = static_cast<int32_t>(color.first);
            row.seconds[x] = static_cast<int32_t>(color.second);
            row.selectors[x] = static_cast<int32_t>(color.selectors);
        }
        kernels::filterChroma(chroma, blocksAcross, row);
        for (size_t x = 0; x < blocksAcross; ++x) {
            const Mode5Line color{.first = static_cast<uint32_t>(row.firsts[x]),
                                  .second = static_cast<uint32_t>(row.seconds[x]),
                                  .selectors = static_cast<uint32_t>(row.selectors[x])};
            const Bits128 block = packMode5(color, blockAt(surface, firstBlock + x).alpha);
            store(&strip.out[(firstBlock + x) * sizeof block], block);
        }
    }
}

} // namespace

extern const Target kBc7Target{
    .name = "bc7",
    .format = &kBc7Format,
    .summary = "Desktops and consoles since about 2010",
    .fromEtc1s = toBc7Filtered,
    .fromUastc = toBc7,
    .fromBlocks = models::toBc7,
    .highQuality = HighQuality::FromBlocks,
};

extern const Target kBc7UnfilteredTarget{
    .name = "bc7-unfiltered",
    .format = &kBc7Format,
    .summary = "BC7 without the chroma filter that ETC1S gets",
    .fromEtc1s = toBc7Unfiltered,
    .fromUastc = toBc7,
    .fromBlocks = models::toBc7,
    .highQuality = HighQuality::FromBlocks,
    .variant = "unfiltered",
};

} // namespace texscope
