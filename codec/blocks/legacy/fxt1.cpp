#include "blocks/legacy/fxt1.h"

#include "blocks/bc/bc1.h"
#include "blocks/description.h"

namespace texscope {
namespace fxt1 {
namespace {

constexpr unsigned kColorsAt = 64;
constexpr unsigned kVariantBit = 124; ///< Punch-through in CC_MIXED, interpolation in CC_ALPHA.
constexpr unsigned kGreenBitsAt = 125;
constexpr unsigned kAlphasAt = 109;
constexpr Rgba kClear = {0, 0, 0, 0};

uint32_t without6thGreenBit(uint32_t color565) {
    return color565 >> 6 << 5 | (color565 & 31);
}

/// The first colour's lowest green bit is not stored: it follows from the first texel's step.
Half ordered(Half half) {
    const bool agrees = bitsOf(half.steps, 1, 1) == bitsOf(half.first ^ half.second, 5, 1);
    return agrees ? half : Half{half.second, half.first, ~half.steps};
}

Rgba color555(uint64_t bits) {
    return {widen(bitsOf(bits, 10, 5), 5), widen(bitsOf(bits, 5, 5), 5), widen(bitsOf(bits, 0, 5), 5), 255};
}

Rgba color565(uint64_t bits, uint64_t greenBit) {
    return bc1::unpack565(bitsOf(bits, 5, 10) << 6 | bitsOf(greenBit, 0, 1) << 5 | bitsOf(bits, 0, 5));
}

Rgba blend(Rgba a, Rgba b, int step, int steps, int rounding) {
    Rgba color;
    for (unsigned c = 0; c < 4; ++c)
        color[c] = static_cast<uint8_t>((a[c] * (steps - step) + b[c] * step + rounding) / steps);
    return color;
}

using Palette = std::array<Rgba, 8>;

Palette thirds(Rgba a, Rgba b) {
    return {a, blend(a, b, 1, 3, 1), blend(a, b, 2, 3, 1), b};
}

Palette highPalette(Bits128 block) {
    Palette palette;
    for (int step = 0; step < 7; ++step)
        palette[static_cast<size_t>(step)] = blend(color555(block.from(96)), color555(block.from(111)), step, 6, 3);
    palette[7] = kClear;
    return palette;
}

/// For the modes with two bits a texel.
Palette paletteOf(Bits128 block, unsigned half) {
    const auto stored = [&](unsigned index) { return block.from(kColorsAt + 15 * index); };
    const bool isVariant = (block.from(kVariantBit) & 1) != 0;
    const uint64_t mode = block.from(125);
    if (mode == 2)
        return {color555(stored(0)), color555(stored(1)), color555(stored(2)), color555(stored(3))};
    const auto translucent = [&](unsigned index) {
        Rgba color = color555(stored(index));
        color[kAlpha] = widen(bitsOf(block.from(kAlphasAt), 5 * index, 5), 5);
        return color;
    };
    if (mode == 3)
        return isVariant ? thirds(translucent(2 * half), translucent(1))
                         : Palette{translucent(0), translucent(1), translucent(2), kClear};
    const uint64_t greenBit = block.from(kGreenBitsAt + half);
    const Rgba second = color565(stored(2 * half + 1), greenBit);
    if (!isVariant)
        return thirds(color565(stored(2 * half), greenBit ^ block.from(32 * half + 1)), second);
    const Rgba first = color555(stored(2 * half));
    return {first, blend(first, second, 1, 2, 0), second, kClear};
}

BlockTexels decodeHalf(Bits128 block, unsigned half, bool hasAlpha) {
    const bool isHigh = block.from(126) == 0;
    const unsigned bits = isHigh ? 3 : 2;
    Palette palette = isHigh ? highPalette(block) : paletteOf(block, half);
    for (Rgba& color : palette)
        color[kAlpha] = hasAlpha ? color[kAlpha] : 255;
    const uint64_t codes = block.from(16 * bits * half);
    BlockTexels tile;
    for (unsigned i = 0; i < 16; ++i)
        tile[i] = palette[bitsOf(codes, bits * i, bits)];
    return tile;
}

void decodeRows(const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    for (uint32_t row = 0; row < blockRows.count; ++row) {
        const uint8_t* source = blocks.blockRow(blockRows.first + row);
        for (size_t x = 0; x < size_t{blocks.blocksAcross()} * 2; ++x)
            storeBlockTexels(
                decodeHalf(load<Bits128>(source + x / 2 * sizeof(Bits128)), x % 2, blocks.format->channels == 4),
                out.texels + size_t{row} * 4 * out.stride + x * 4, out.stride);
    }
}

} // namespace

Bits128 packMixed(Half left, std::optional<Half> right) {
    left = ordered(left);
    const std::array halves = {left, right ? ordered(*right)
                                           : Half{left.first, left.second, (left.steps >> 6 & 0x03030303) * 0x55}};
    Bits128 block;
    for (unsigned i = 0; i < 2; ++i) {
        const Half& half = halves[i];
        block.place(32 * i, half.steps);
        block.place(kColorsAt + 30 * i, without6thGreenBit(half.first) | without6thGreenBit(half.second) << 15);
        block.place(kGreenBitsAt + i, bitsOf(half.second, 5, 1));
    }
    block.place(127, 1);
    return block;
}

} // namespace fxt1

const BlockFormat kFxt1Format{"FXT1", 8, 4, 16, 3, 0x86B0, fxt1::decodeRows, describe::fxt1};

const BlockFormat kFxt1RgbaFormat{"FXT1 RGBA", 8, 4, 16, 4, 0x86B1, fxt1::decodeRows, describe::fxt1};

} // namespace texscope
