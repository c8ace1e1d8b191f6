// Decodes ASTC 4×4 in LDR (section "Decode Procedure"); astc.h has the layout of the block. The block mode gives the
// grid of weights. What the weights and the other fields leave decides the range of the endpoints. Weights are then
// filled in to one for each texel, and blend the endpoints of the texel's partition.

#include "blocks/astc/astc.h"

#include "blocks/astc/library.h"
#include "blocks/astc/unpacked.h"
#include "blocks/channels.h"

#include <optional>

namespace texscope {
namespace astc {
namespace {

/// Up to 32 stored weights. The spare zeros let the fill-in look one row and column past the grid.
using StoredWeights = std::array<uint8_t, 48>;

/// Where a column or row of texels lies in a grid with `points` on that axis, in sixteenths of their spacing.
constexpr unsigned placeInGrid(unsigned texel, unsigned points) {
    constexpr unsigned kScale = (1024 + 4 / 2) / (4 - 1);
    return (kScale * texel * (points - 1) + 32) >> 6;
}

/// Section "Weight Infill": a texel's weight is a bilinear blend of the four grid points around it.
BlockValues fillIn(const WeightGrid& grid, const StoredWeights& stored, unsigned plane) {
    const auto& wide = weightValues(grid.range);
    const auto at = [&](unsigned point) -> unsigned { return wide[stored[point * grid.planes + plane]]; };
    BlockValues weights;
    for (unsigned y = 0; y < 4; ++y) {
        const unsigned gridY = placeInGrid(y, grid.height);
        const unsigned down = gridY % 16;
        for (unsigned x = 0; x < 4; ++x) {
            const unsigned gridX = placeInGrid(x, grid.width);
            const unsigned right = gridX % 16;
            const unsigned upperLeft = gridY / 16 * grid.width + gridX / 16;
            const unsigned lowerLeft = upperLeft + grid.width;
            const unsigned both = (right * down + 8) >> 4;
            const unsigned sum = at(upperLeft) * (16 + both - right - down) + at(upperLeft + 1) * (right - both) +
                                 at(lowerLeft) * (down - both) + at(lowerLeft + 1) * both;
            weights[4 * y + x] = static_cast<uint8_t>((sum + 8) >> 4);
        }
    }
    return weights;
}

using UnclampedColor = std::array<int, 4>;

Rgba clamped(const UnclampedColor& color) {
    const auto byte = [&](unsigned c) { return uint32_t{clampToByte(color[c])} << 8 * c; };
    return std::bit_cast<Rgba>(byte(0) | byte(1) | byte(2) | byte(3));
}

/// Blue contraction: if the second colour is the darker, the two are swapped and drawn towards blue.
std::array<Rgba, 2> ordered(const UnclampedColor& first, const UnclampedColor& second) {
    if (second[0] + second[1] + second[2] >= first[0] + first[1] + first[2])
        return {clamped(first), clamped(second)};
    const auto contract = [](const UnclampedColor& c) {
        return clamped({(c[0] + c[2]) >> 1, (c[1] + c[2]) >> 1, c[2], c[3]});
    };
    return {contract(second), contract(first)};
}

constexpr RangeIndex largestRangeThatFits(unsigned values, unsigned bits) {
    RangeIndex range = 0;
    while (range + 1U < kRanges.size() && kRanges[range + 1].sequenceBits(values) <= bits)
        ++range;
    return range;
}

/// Section "Data Size Determination". By the number of pairs of values, and by the bits that there are for them.
constexpr auto kRangeThatFits = [] {
    std::array<std::array<RangeIndex, 128>, kMostEndpointValues / 2 + 1> ranges{};
    for (unsigned pairs = 0; pairs < ranges.size(); ++pairs) {
        for (unsigned bits = 0; bits < ranges[pairs].size(); ++bits)
            ranges[pairs][bits] = largestRangeThatFits(2 * pairs, bits);
    }
    return ranges;
}();

template <Blend::Rounding Rounding>
BlockTexels decodeWith(Bits128 bits) {
    if (isVoidExtent(bits))
        return uniformTexels(decodeVoidExtent(bits));
    const std::optional<WeightGrid>& grid = kFlatGrids[bitsOf(bits.low, 0, kBlockModeBits)];
    if (!grid || grid->width > 4 || grid->height > 4 || !hasLegalSize(*grid))
        return uniformTexels(kErrorColor);
    const Layout layout = readLayout(bits, *grid);
    Endpoints endpoints;
    if ((layout.partitions == 4 && grid->planes == 2) || !readEndpoints(bits, layout, endpoints))
        return uniformTexels(kErrorColor);
    Blend blend;
    blend.setEndpoints(endpoints, layout.partitions, partitionPattern(layout.partitions, layout.seed));
    const Range range = kRanges[grid->range];
    const bool hasPlainWeightForEachTexel = range.radix == 1 && grid->width * grid->height == kTexelsPerBlock;
    if (hasPlainWeightForEachTexel) {
        setPlainWeights(blend, bits.reversed(), range.bits, layout.secondPlaneChannel);
    } else {
        StoredWeights stored{};
        BlockReader reader(bits.reversed());
        readSequence(reader, range, std::span(stored).first(grid->count()));
        const BlockValues first = fillIn(*grid, stored, 0);
        blend.setWeights([&](unsigned texel) { return first[texel]; });
        if (grid->planes == 2) {
            const BlockValues second = fillIn(*grid, stored, 1);
            blend.setChannelWeights(layout.secondPlaneChannel, [&](unsigned texel) { return second[texel]; });
        }
    }
    return blend.texels<Rounding>();
}

} // namespace

std::array<Rgba, 2> decodeEndpoints(unsigned mode, std::array<int, 8>& v) {
    if (mode == kLuminanceAlphaOffset || mode == kRgbOffset || mode == kRgbaOffset) {
        // Each pair is a base and a signed offset of six bits. The second value also lends its top bit to the base.
        for (unsigned i = 0; i < v.size(); i += 2) {
            const int offset = (v[i + 1] >> 1 & 31) - (v[i + 1] >> 1 & 32);
            v[i] = v[i] >> 1 | (v[i + 1] & 0x80);
            v[i + 1] = v[i] + offset;
        }
    }
    const auto grey = [](int luminance, int alpha) { return clamped({luminance, luminance, luminance, alpha}); };
    switch (mode) {
    case kLuminance:
        return {grey(v[0], 255), grey(v[1], 255)};
    case kLuminanceOffset: {
        const int base = v[0] >> 2 | (v[1] & 0xC0);
        return {grey(base, 255), grey(base + (v[1] & 0x3F), 255)};
    }
    case kLuminanceAlpha:
    case kLuminanceAlphaOffset:
        return {grey(v[0], v[2]), grey(v[1], v[3])};
    case kRgbScale:
    case kRgbScaleAlpha:
        return {clamped({v[0] * v[3] >> 8, v[1] * v[3] >> 8, v[2] * v[3] >> 8, mode == kRgbScale ? 255 : v[4]}),
                clamped({v[0], v[1], v[2], mode == kRgbScale ? 255 : v[5]})};
    case kRgb:
    case kRgbOffset:
        return ordered({v[0], v[2], v[4], 255}, {v[1], v[3], v[5], 255});
    case kRgba:
    case kRgbaOffset:
        return ordered({v[0], v[2], v[4], v[6]}, {v[1], v[3], v[5], v[7]});
    default:
        return {kErrorColor, kErrorColor};
    }
}

std::optional<RangeIndex> readEndpoints(Bits128 bits, const Layout& layout, Endpoints& endpoints) {
    unsigned count = 0;
    for (unsigned p = 0; p < layout.partitions; ++p)
        count += valueCount(layout.endpointModes[p]);
    if (count > kMostEndpointValues || layout.endpointEnd < layout.endpointStart)
        return std::nullopt;
    const RangeIndex range = kRangeThatFits[count / 2][layout.endpointEnd - layout.endpointStart];
    if (range < rangeWithLevels(6))
        return std::nullopt;
    // The spare ones let every partition read eight.
    std::array<uint8_t, kMostEndpointValues + 6> stored{};
    BlockReader reader(bits);
    reader.skip(layout.endpointStart);
    readSequence(reader, kRanges[range], std::span(stored).first(count));
    const auto& wide = endpointValues(range);
    unsigned next = 0;
    for (unsigned p = 0; p < layout.partitions; ++p) {
        std::array<int, 8> values;
        for (unsigned i = 0; i < 8; ++i)
            values[i] = wide[stored[next + i]];
        next += valueCount(layout.endpointModes[p]);
        endpoints[p] = decodeEndpoints(layout.endpointModes[p], values);
    }
    return range;
}

// Section "Void-Extent Blocks". The bounds only help a GPU to skip fetches, but wrong ones make the block illegal.
Rgba decodeVoidExtent(Bits128 bits) {
    const auto bound = [&](unsigned index) { return bitsOf(bits.low, 12 + 13 * index, 13); };
    const bool unbounded = bits.low >> 12 == UINT64_MAX >> 12;
    const bool isLdr = bitsOf(bits.low, 9, 3) == 0b110;
    if (!isLdr || (!unbounded && (bound(0) >= bound(1) || bound(2) >= bound(3))))
        return kErrorColor;
    const auto top = [&](unsigned channel) { return static_cast<uint8_t>(bits.high >> (16 * channel + 8)); };
    return {top(kRed), top(kGreen), top(kBlue), top(kAlpha)};
}

BlockTexels decode(Bits128 bits) {
    return decodeWith<Blend::Rounding::Astc>(bits);
}

// Section "Weight Application": the sRGB profile widens an endpoint with 0x80, not with a copy of itself. The top eight
// bits of the blend are then the blend of the bytes, rounded to nearest as in BC7.
BlockTexels decodeSrgb(Bits128 bits) {
    return decodeWith<Blend::Rounding::Bc7>(bits);
}

} // namespace astc

const BlockFormat kAstc4x4Format{
    .name = "ASTC 4×4",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 4,
    .glFormat = 0x93B0, // GL_COMPRESSED_RGBA_ASTC_4x4_KHR
    .decodeRows = decodeBlockRows<Bits128, astc::decode>,
    .describe = astc::describeBlock,
};

} // namespace texscope
