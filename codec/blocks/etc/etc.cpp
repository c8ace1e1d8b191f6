#include "blocks/etc/etc.h"

#include "blocks/channels.h"
#include "blocks/description.h"
#include "blocks/row_decoders.h"

#include <algorithm>

namespace texscope {
namespace etc {
namespace {

// Below, `word` is the block as a big-endian number, which is how the specification counts its bits.

constexpr std::array<int, 8> kPaintDistances = {3, 6, 11, 16, 23, 32, 41, 64};

unsigned codeAt(uint64_t word, unsigned texel) {
    const unsigned bit = transposed(texel);
    return bitsOf(word, 16 + bit, 1) << 1 | bitsOf(word, bit, 1);
}

Color widen444(uint32_t red, uint32_t green, uint32_t blue) {
    return {widen(red, 4), widen(green, 4), widen(blue, 4)};
}

BlockTexels paint(uint64_t word, const std::array<Rgba, 4>& colorByCode) {
    BlockTexels tile;
    for (unsigned i = 0; i < 16; ++i)
        tile[i] = colorByCode[codeAt(word, i)];
    return tile;
}

BlockTexels decodeT(uint64_t word) {
    const Color lone =
        widen444(bitsOf(word, 59, 2) << 2 | bitsOf(word, 56, 2), bitsOf(word, 52, 4), bitsOf(word, 48, 4));
    const Color center = widen444(bitsOf(word, 44, 4), bitsOf(word, 40, 4), bitsOf(word, 36, 4));
    const int distance = kPaintDistances[bitsOf(word, 34, 2) << 1 | bitsOf(word, 32, 1)];
    return paint(word, {shifted(lone, 0), shifted(center, distance), shifted(center, 0), shifted(center, -distance)});
}

BlockTexels decodeH(uint64_t word) {
    const Color first = widen444(bitsOf(word, 59, 4), bitsOf(word, 56, 3) << 1 | bitsOf(word, 52, 1),
                                 bitsOf(word, 51, 1) << 3 | bitsOf(word, 47, 3));
    const Color second = widen444(bitsOf(word, 43, 4), bitsOf(word, 39, 4), bitsOf(word, 35, 4));
    const int distance =
        kPaintDistances[bitsOf(word, 34, 1) << 2 | bitsOf(word, 32, 1) << 1 | (first < second ? 0 : 1)];
    return paint(word, {shifted(first, distance), shifted(first, -distance), shifted(second, distance),
                        shifted(second, -distance)});
}

BlockTexels decodePlanar(uint64_t word) {
    const Color origin = {widen(bitsOf(word, 57, 6), 6), widen(bitsOf(word, 56, 1) << 6 | bitsOf(word, 49, 6), 7),
                          widen(bitsOf(word, 48, 1) << 5 | bitsOf(word, 43, 2) << 3 | bitsOf(word, 39, 3), 6)};
    const Color right = {widen(bitsOf(word, 34, 5) << 1 | bitsOf(word, 32, 1), 6), widen(bitsOf(word, 25, 7), 7),
                         widen(bitsOf(word, 19, 6), 6)};
    const Color below = {widen(bitsOf(word, 13, 6), 6), widen(bitsOf(word, 6, 7), 7), widen(bitsOf(word, 0, 6), 6)};
    BlockTexels tile;
    for (unsigned i = 0; i < 16; ++i) {
        const auto x = static_cast<int>(i & 3);
        const auto y = static_cast<int>(i >> 2);
        for (unsigned c = 0; c < 3; ++c)
            tile[i][c] =
                clampToByte((x * (right[c] - origin[c]) + y * (below[c] - origin[c]) + 4 * origin[c] + 2) >> 2);
        tile[i][kAlpha] = 255;
    }
    return tile;
}

/// The bit that would choose the differential mode says instead that the block is opaque.
BlockTexels decodePunchThrough(uint64_t block) {
    constexpr uint64_t kOpaqueBit = uint64_t{1} << 25;
    BlockTexels tile = decode(block | kOpaqueBit);
    if ((block & kOpaqueBit) != 0)
        return tile;
    std::array<Rgba, 2> base{};
    unsigned c = 0;
    for (; c < 3; ++c) {
        const uint32_t byte = bitsOf(block, 8 * c, 8);
        const uint32_t second = (byte >> 3) + (byte & 3) - (byte & 4);
        if (second > 31)
            break;
        base[0][c] = widen(byte >> 3, 5);
        base[1][c] = widen(second, 5);
    }
    const bool isPlanar = c == kBlue;
    const bool isDifferential = c == 3;
    for (unsigned i = 0; i < 16 && !isPlanar; ++i) {
        const unsigned code = codeAt(byteSwap(block), i);
        if (code == 2)
            tile[i] = {};
        else if (code == 0 && isDifferential)
            std::copy_n(base[halfOf(i, (block & kFlipBit) != 0)].begin(), 3, tile[i].begin());
    }
    return tile;
}

} // namespace

uint64_t packColors(const Halves& halves) {
    uint32_t bytes = 0;
    for (unsigned c = 0; c < 3; ++c) {
        const uint32_t first = halves.base[0][c];
        const uint32_t second = halves.base[1][c];
        bytes |= (halves.differential ? first << 3 | ((second - first) & 7) : first << 4 | second) << 8 * c;
    }
    return bytes | uint32_t{halves.table[0]} << 29 | uint32_t{halves.table[1]} << 26 |
           (halves.differential ? 1U << 25 : 0) | (halves.flipped ? kFlipBit : 0);
}

uint64_t packSelectors(const BlockValues& steps) {
    uint32_t planes = 0;
    for (unsigned i = 0; i < 16; ++i) {
        const uint32_t code = kStoredSelectors[steps[i]];
        planes |= ((code >> 1) << 16 | (code & 1)) << transposed(i);
    }
    return byteSwap(planes);
}

BlockTexels decode(uint64_t block) {
    const uint64_t word = byteSwap(block);
    const bool differential = bitsOf(word, 33, 1) != 0;
    std::array<Color, 2> base{};
    for (unsigned c = 0; c < 3; ++c) {
        const uint32_t byte = bitsOf(block, 8 * c, 8);
        const uint32_t second = differential ? (byte >> 3) + (byte & 3) - (byte & 4) : byte & 15;
        // ETC2 marks its own modes by a difference that leaves the range.
        if (second > 31)
            return c == kRed ? decodeT(word) : c == kGreen ? decodeH(word) : decodePlanar(word);
        base[0][c] = static_cast<uint8_t>(differential ? byte >> 3 : byte >> 4);
        base[1][c] = static_cast<uint8_t>(second);
    }

    std::array<std::array<Rgba, 4>, 2> colorByCode{};
    for (unsigned half = 0; half < 2; ++half) {
        const unsigned table = bitsOf(word, 37 - 3 * half, 3);
        const auto steps = differential ? shades(base[half], 5, table) : shades(base[half], 4, table);
        colorByCode[half] = {steps[2], steps[3], steps[1], steps[0]};
    }
    const bool flipped = (block & kFlipBit) != 0;
    BlockTexels tile;
    for (unsigned i = 0; i < 16; ++i)
        tile[i] = colorByCode[halfOf(i, flipped)][codeAt(word, i)];
    return tile;
}

} // namespace etc

// Desktop OpenGL has no ETC1 format, and takes those blocks as ETC2.
const BlockFormat kEtc1Format{"ETC1", 4, 4, 8, 3, 0x9274, decodeRowsAs<RowFormat::Etc>, describe::etc};
const BlockFormat kEtc2RgbFormat{"ETC2 RGB", 4, 4, 8, 3, 0x9274, decodeRowsAs<RowFormat::Etc>, describe::etc};

const BlockFormat kEtc2PunchThroughFormat{
    "ETC2 RGB A1", 4, 4, 8, 4, 0x9276, decodeBlockRows<uint64_t, etc::decodePunchThrough>, describe::etc};

} // namespace texscope
