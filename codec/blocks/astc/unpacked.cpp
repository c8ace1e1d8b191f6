// Decodes flat LDR blocks of any size (section "Decode Procedure"), by the steps of decode.cpp. That file has a faster
// way for 4×4. Here a block is first unpacked to a weight for each texel, since some transcodes start from those.

#include "blocks/astc/unpacked.h"

namespace texscope::astc {
namespace {

constexpr unsigned kLongestSide = 12;
constexpr unsigned kMostStoredWeights = 64;

/// Where each column or row of texels lies in a grid with `points` on that axis, in sixteenths of their spacing.
std::array<uint8_t, kLongestSide> placesInGrid(unsigned texels, unsigned points) {
    const unsigned scale = (1024 + texels / 2) / (texels - 1);
    std::array<uint8_t, kLongestSide> places{};
    for (unsigned texel = 0; texel < texels; ++texel)
        places[texel] = static_cast<uint8_t>((scale * texel * (points - 1) + 32) >> 6);
    return places;
}

/// Section "Weight Infill": a texel's weight is a bilinear blend of the four grid points around it.
void fillIn(const WeightGrid& grid, Bytes stored, unsigned plane, Extent size, Pattern& weights) {
    // The spare zeros let the blend look one row and column past the grid.
    std::array<uint8_t, kMostStoredWeights + kLongestSide + 1> points{};
    const auto& wide = weightValues(grid.range);
    for (unsigned point = 0; point < grid.width * grid.height; ++point)
        points[point] = wide[stored[point * grid.planes + plane]];
    const auto columns = placesInGrid(size.width, grid.width);
    const auto rows = placesInGrid(size.height, grid.height);
    for (unsigned y = 0; y < size.height; ++y) {
        const unsigned down = rows[y] % 16U;
        const uint8_t* upperRow = &points[size_t{rows[y] / 16U} * grid.width];
        for (unsigned x = 0; x < size.width; ++x) {
            const unsigned right = columns[x] % 16U;
            const uint8_t* upper = upperRow + columns[x] / 16;
            const uint8_t* lower = upper + grid.width;
            const unsigned both = (right * down + 8) >> 4;
            const unsigned sum = upper[0] * (16 + both - right - down) + upper[1] * (right - both) +
                                 lower[0] * (down - both) + lower[1] * both;
            weights[y * size.width + x] = static_cast<uint8_t>((sum + 8) >> 4);
        }
    }
}

UnpackedBlock solid(Rgba color) {
    return {.isSolid = true, .endpoints = {{{color, color}}}};
}

/// A colour with sixteen bits for each channel, so that one multiplication weighs all four.
uint64_t spaced(Rgba color) {
    return color[0] | uint64_t{color[1]} << 16 | uint64_t{color[2]} << 32 | uint64_t{color[3]} << 48;
}

/// `Blend::texels` explains the two roundings.
template <Blend::Rounding Rounding>
uint32_t blended(const std::array<uint64_t, 2>& ends, unsigned weight) {
    constexpr uint64_t kEveryChannel = 0x0001'0001'0001'0001;
    const uint64_t sums = ends[0] * (64 - weight) + ends[1] * weight;
    uint64_t rounded = sums + 32 * kEveryChannel;
    if (Rounding == Blend::Rounding::Astc)
        rounded = sums + (rounded >> 8 & 255 * kEveryChannel);
    const uint64_t channels = rounded >> 6 & 255 * kEveryChannel;
    const uint64_t pairs = (channels | channels >> 8) & 0x0000'FFFF'0000'FFFF;
    return static_cast<uint32_t>(pairs | pairs >> 16);
}

template <Blend::Rounding Rounding>
void storeTexels(const UnpackedBlock& block, Extent size, TexelStrip out) {
    std::array<std::array<uint64_t, 2>, 4> ends{};
    for (unsigned p = 0; p < block.layout.partitions; ++p)
        ends[p] = {spaced(block.endpoints[p][0]), spaced(block.endpoints[p][1])};
    const unsigned secondChannel = block.layout.secondPlaneChannel;
    const uint32_t ofSecondPlane = secondChannel != kNoSecondPlane ? 255U << 8 * secondChannel : 0;
    for (unsigned y = 0; y < size.height; ++y) {
        for (unsigned x = 0; x < size.width; ++x) {
            const unsigned texel = y * size.width + x;
            const auto& line = ends[block.partitionOf[texel]];
            uint32_t color = blended<Rounding>(line, block.weights[0][texel]);
            if (ofSecondPlane != 0)
                color = (color & ~ofSecondPlane) | (blended<Rounding>(line, block.weights[1][texel]) & ofSecondPlane);
            out.texels[y * out.stride + x] = std::bit_cast<Rgba>(color);
        }
    }
}

template <Blend::Rounding Rounding>
void decodeRows(const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    const Extent size = blocks.format->groupExtent();
    const size_t across = blocks.blocksAcross();
    for (uint32_t row = 0; row < blockRows.count; ++row) {
        const uint8_t* source = blocks.blockRow(blockRows.first + row);
        Rgba* target = out.texels + size_t{row} * size.height * out.stride;
        for (size_t x = 0; x < across; ++x) {
            const UnpackedBlock block = unpack(load<Bits128>(source + x * sizeof(Bits128)), size);
            storeTexels<Rounding>(block, size, {target + x * size.width, out.stride});
        }
    }
}

} // namespace

UnpackedBlock unpack(Bits128 bits, Extent size) {
    if (isVoidExtent(bits))
        return solid(decodeVoidExtent(bits));
    const std::optional<WeightGrid>& grid = kFlatGrids[bitsOf(bits.low, 0, kBlockModeBits)];
    if (!grid || grid->width > size.width || grid->height > size.height || !hasLegalSize(*grid))
        return solid(kErrorColor);
    UnpackedBlock block{.layout = readLayout(bits, *grid)};
    const std::optional<RangeIndex> range = readEndpoints(bits, block.layout, block.endpoints);
    if (!range || (block.layout.partitions == 4 && grid->planes == 2))
        return solid(kErrorColor);
    block.endpointRange = *range;
    if (block.layout.partitions > 1)
        block.partitionOf = patternOf(size, block.layout.partitions, block.layout.seed);
    std::array<uint8_t, kMostStoredWeights> stored{};
    BlockReader reader(bits.reversed());
    readSequence(reader, kRanges[grid->range], std::span(stored).first(grid->count()));
    for (unsigned plane = 0; plane < grid->planes; ++plane)
        fillIn(*grid, stored, plane, size, block.weights[plane]);
    return block;
}

void decodeLinearRows(const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    decodeRows<Blend::Rounding::Astc>(blocks, blockRows, out);
}

void decodeSrgbRows(const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    decodeRows<Blend::Rounding::Bc7>(blocks, blockRows, out);
}

} // namespace texscope::astc
