#include "blocks/astc/astc.h"

#include "blocks/astc/layout.h"
#include "blocks/astc/library.h"
#include "blocks/channels.h"

#include <optional>

namespace texscope {
namespace astc {
namespace {

BlockValues fillIn(const WeightGrid& grid, const std::array<uint8_t, 48>& stored, unsigned plane) {
    const auto& wide = weightValues(grid.range);
    const auto at = [&](unsigned index) -> unsigned { return wide[stored[index * grid.planes + plane]]; };
    BlockValues weights;
    constexpr unsigned kTexelStep = (1024 + 2) / 3;
    for (unsigned i = 0; i < 16; ++i) {
        const unsigned x = (kTexelStep * (i & 3) * (grid.width - 1) + 32) >> 6;
        const unsigned y = (kTexelStep * (i >> 2) * (grid.height - 1) + 32) >> 6;
        const unsigned corner = (y >> 4) * grid.width + (x >> 4);
        const unsigned both = ((x & 15) * (y & 15) + 8) >> 4;
        const unsigned sum = at(corner) * (16 + both - (x & 15) - (y & 15)) + at(corner + 1) * ((x & 15) - both) +
                             at(corner + grid.width) * ((y & 15) - both) + at(corner + grid.width + 1) * both;
        weights[i] = static_cast<uint8_t>((sum + 8) >> 4);
    }
    return weights;
}

using Wide = std::array<int, 4>;

Rgba clamped(const Wide& color) {
    const auto byte = [&](unsigned c) { return uint32_t{clampToByte(color[c])} << 8 * c; };
    return std::bit_cast<Rgba>(byte(0) | byte(1) | byte(2) | byte(3));
}

/// A second colour darker than the first asks for both to be swapped and drawn towards blue.
std::array<Rgba, 2> ordered(const Wide& first, const Wide& second) {
    if (second[0] + second[1] + second[2] >= first[0] + first[1] + first[2])
        return {clamped(first), clamped(second)};
    const auto contract = [](const Wide& c) { return clamped({(c[0] + c[2]) >> 1, (c[1] + c[2]) >> 1, c[2], c[3]}); };
    return {contract(second), contract(first)};
}

/// `v` holds the mode's values, widened. Modes with the low bit set store a base and a signed offset.
std::array<Rgba, 2> decodeEndpoints(unsigned mode, std::array<int, 8>& v) {
    if (mode == 5 || mode == 9 || mode == 13) {
        for (unsigned i = 0; i < 8; i += 2) {
            const int offset = (v[i + 1] >> 1 & 31) - (v[i + 1] >> 1 & 32);
            v[i] = v[i] >> 1 | (v[i + 1] & 0x80);
            v[i + 1] = v[i] + offset;
        }
    }
    const auto grey = [](int luminance, int alpha) { return clamped({luminance, luminance, luminance, alpha}); };
    switch (mode) {
    case 0:
        return {grey(v[0], 255), grey(v[1], 255)};
    case 1: {
        const int base = v[0] >> 2 | (v[1] & 0xC0);
        return {grey(base, 255), grey(base + (v[1] & 0x3F), 255)};
    }
    case 4:
    case 5:
        return {grey(v[0], v[2]), grey(v[1], v[3])};
    case 6:
    case 10:
        return {clamped({v[0] * v[3] >> 8, v[1] * v[3] >> 8, v[2] * v[3] >> 8, mode == 6 ? 255 : v[4]}),
                clamped({v[0], v[1], v[2], mode == 6 ? 255 : v[5]})};
    case 8:
    case 9:
        return ordered({v[0], v[2], v[4], 255}, {v[1], v[3], v[5], 255});
    case 12:
    case 13:
        return ordered({v[0], v[2], v[4], v[6]}, {v[1], v[3], v[5], v[7]});
    default:
        return {kErrorColor, kErrorColor};
    }
}

using Endpoints = std::array<std::array<Rgba, 2>, 4>;

/// By half the number of values and by the bits that there are for them: the largest range that fits.
constexpr auto kRangeThatFits = [] {
    std::array<std::array<RangeIndex, 128>, kMostEndpointValues / 2 + 1> ranges{};
    for (unsigned i = 0; i < ranges.size() * 128; ++i) {
        for (RangeIndex range = 0; range < kRanges.size() && kRanges[range].sequenceBits(i / 128 * 2) <= i % 128;
             ++range)
            ranges[i / 128][i % 128] = range;
    }
    return ranges;
}();

bool readEndpoints(Bits128 bits, const Layout& layout, Endpoints& endpoints) {
    unsigned count = 0;
    for (unsigned p = 0; p < layout.partitions; ++p)
        count += valueCount(layout.endpointModes[p]);
    if (count > kMostEndpointValues || layout.endpointEnd < layout.endpointStart)
        return false;
    const RangeIndex range = kRangeThatFits[count / 2][layout.endpointEnd - layout.endpointStart];
    if (range < rangeWithLevels(6))
        return false;
    // The spare ones let every partition read eight.
    std::array<uint8_t, kMostEndpointValues + 6> stored{};
    BlockReader reader(bits);
    reader.read(layout.endpointStart);
    readSequence(reader, kRanges[range], std::span(stored).first(count));
    const auto& wide = endpointValues(range);
    for (unsigned p = 0, next = 0; p < layout.partitions; ++p) {
        std::array<int, 8> values;
        for (unsigned i = 0; i < 8; ++i)
            values[i] = wide[stored[next + i]];
        next += valueCount(layout.endpointModes[p]);
        endpoints[p] = decodeEndpoints(layout.endpointModes[p], values);
    }
    return true;
}

Rgba decodeVoidExtent(Bits128 bits) {
    const auto bound = [&](unsigned index) { return bitsOf(bits.low, 12 + 13 * index, 13); };
    const bool unbounded = bits.low >> 12 == UINT64_MAX >> 12;
    const bool isLdr = bitsOf(bits.low, 9, 3) == 0b110;
    if (!isLdr || (!unbounded && (bound(0) >= bound(1) || bound(2) >= bound(3))))
        return kErrorColor;
    const auto top = [&](unsigned channel) { return static_cast<uint8_t>(bits.high >> (16 * channel + 8)); };
    return {top(kRed), top(kGreen), top(kBlue), top(kAlpha)};
}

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
    blend.setEnds(endpoints, layout.partitions, partitionPattern(layout.partitions, layout.seed));
    if (const Range range = kRanges[grid->range]; range.radix == 1 && grid->width * grid->height == 16) {
        weigh(blend, bits.reversed(), range.bits, layout.secondPlaneChannel);
    } else {
        // The spare zeros let the fill-in look one row and column past the grid.
        std::array<uint8_t, 48> stored{};
        BlockReader reader(bits.reversed());
        readSequence(reader, range, std::span(stored).first(grid->count()));
        blend.weigh([weights = fillIn(*grid, stored, 0)](unsigned i) { return weights[i]; });
        if (grid->planes == 2)
            blend.weighChannel(layout.secondPlaneChannel,
                               [weights = fillIn(*grid, stored, 1)](unsigned i) { return weights[i]; });
    }
    return blend.paint<Rounding>();
}

} // namespace

BlockTexels decode(Bits128 bits) {
    return decodeWith<Blend::Rounding::Astc>(bits);
}

// Section "Weight Application": the sRGB profile widens an endpoint with 0x80, not with a copy of itself. The top eight
// bits of the blend are then the blend of the bytes, rounded to nearest as in BC7.
BlockTexels decodeSrgb(Bits128 bits) {
    return decodeWith<Blend::Rounding::Bc7>(bits);
}

} // namespace astc

const BlockFormat kAstc4x4Format{"ASTC 4×4",         4, 4, 16, 4, 0x93B0, decodeBlockRows<Bits128, astc::decode>,
                                 astc::describeBlock};

} // namespace texscope
