#include "blocks/etc/etc.h"

#include "blocks/channels.h"
#include "blocks/description.h"
#include "blocks/row_decoders.h"

#include <fmt/core.h>

namespace texscope {
namespace etc {
namespace {

// Below, `word` is the block as a big-endian number, which is how the specification counts its bits. The T, H and
// planar modes split their fields around the bits that must make a difference leave its range.

enum class Mode : uint8_t { Individual, Differential, T, H, Planar };

/// A channel of the second base colour of a differential block. Out of range it is above 31, since it is unsigned.
uint32_t secondBaseOf(uint64_t block, unsigned channel) {
    const uint32_t difference = bitsOf(block, 8 * channel, 3);
    return differentialBaseOf(block, channel) + (difference & 3) - (difference & 4);
}

Mode modeOf(uint64_t block) {
    if ((block & kDifferentialBit) == 0)
        return Mode::Individual;
    if (secondBaseOf(block, kRed) > 31)
        return Mode::T;
    if (secondBaseOf(block, kGreen) > 31)
        return Mode::H;
    return secondBaseOf(block, kBlue) > 31 ? Mode::Planar : Mode::Differential;
}

/// For the two modes of ETC1.
Halves unpackColors(uint64_t block) {
    Halves halves{.base = {},
                  .table = {tableOf(block, 0), tableOf(block, 1)},
                  .differential = (block & kDifferentialBit) != 0,
                  .flipped = (block & kFlipBit) != 0};
    for (unsigned c = 0; c < 3; ++c) {
        const uint32_t byte = bitsOf(block, 8 * c, 8);
        halves.base[0][c] = static_cast<uint8_t>(halves.differential ? byte >> 3 : byte >> 4);
        halves.base[1][c] = static_cast<uint8_t>(halves.differential ? secondBaseOf(block, c) : byte & 15);
    }
    return halves;
}

/// How far the colours of the T and H modes lie from their base.
constexpr std::array<int, 8> kPaintDistances = {3, 6, 11, 16, 23, 32, 41, 64};

unsigned storedSelectorAt(uint64_t word, unsigned texel) {
    const unsigned bit = transposed(texel);
    return bitsOf(word, 16 + bit, 1) << 1 | bitsOf(word, bit, 1);
}

Color widen444(uint32_t red, uint32_t green, uint32_t blue) {
    return {widen(red, 4), widen(green, 4), widen(blue, 4)};
}

BlockTexels paint(uint64_t word, const std::array<Rgba, 4>& colorByStored) {
    BlockTexels texels;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        texels[texel] = colorByStored[storedSelectorAt(word, texel)];
    return texels;
}

BlockTexels decodeHalves(uint64_t block) {
    const Halves halves = unpackColors(block);
    std::array<std::array<Rgba, 4>, 2> colorByStored{};
    for (unsigned half = 0; half < 2; ++half) {
        const Color& base = halves.base[half];
        const unsigned table = halves.table[half];
        const auto colors = halves.differential ? shades(base, 5, table) : shades(base, 4, table);
        for (unsigned selector = 0; selector < 4; ++selector)
            colorByStored[half][kStoredSelectors[selector]] = colors[selector];
    }
    const uint64_t word = byteSwap(block);
    BlockTexels texels;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        texels[texel] = colorByStored[halfOf(texel, halves.flipped)][storedSelectorAt(word, texel)];
    return texels;
}

/// One colour on its own, and three around a second one.
BlockTexels decodeT(uint64_t word) {
    const Color lone =
        widen444(bitsOf(word, 59, 2) << 2 | bitsOf(word, 56, 2), bitsOf(word, 52, 4), bitsOf(word, 48, 4));
    const Color center = widen444(bitsOf(word, 44, 4), bitsOf(word, 40, 4), bitsOf(word, 36, 4));
    const int distance = kPaintDistances[bitsOf(word, 34, 2) << 1 | bitsOf(word, 32, 1)];
    return paint(word, {shifted(lone, 0), shifted(center, distance), shifted(center, 0), shifted(center, -distance)});
}

/// A brighter and a darker shade of each of two colours.
BlockTexels decodeH(uint64_t word) {
    const Color first = widen444(bitsOf(word, 59, 4), bitsOf(word, 56, 3) << 1 | bitsOf(word, 52, 1),
                                 bitsOf(word, 51, 1) << 3 | bitsOf(word, 47, 3));
    const Color second = widen444(bitsOf(word, 43, 4), bitsOf(word, 39, 4), bitsOf(word, 35, 4));
    // The distance's lowest bit is not stored: it is the order of the two colours.
    const unsigned order = first < second ? 0 : 1;
    const int distance = kPaintDistances[bitsOf(word, 34, 1) << 2 | bitsOf(word, 32, 1) << 1 | order];
    return paint(word, {shifted(first, distance), shifted(first, -distance), shifted(second, distance),
                        shifted(second, -distance)});
}

/// A gradient without selectors, from the colours at the first texel, four texels to its right and four below it.
BlockTexels decodePlanar(uint64_t word) {
    const Color origin = {widen(bitsOf(word, 57, 6), 6), widen(bitsOf(word, 56, 1) << 6 | bitsOf(word, 49, 6), 7),
                          widen(bitsOf(word, 48, 1) << 5 | bitsOf(word, 43, 2) << 3 | bitsOf(word, 39, 3), 6)};
    const Color right = {widen(bitsOf(word, 34, 5) << 1 | bitsOf(word, 32, 1), 6), widen(bitsOf(word, 25, 7), 7),
                         widen(bitsOf(word, 19, 6), 6)};
    const Color below = {widen(bitsOf(word, 13, 6), 6), widen(bitsOf(word, 6, 7), 7), widen(bitsOf(word, 0, 6), 6)};
    BlockTexels texels;
    for (int y = 0; y < 4; ++y) {
        for (int x = 0; x < 4; ++x) {
            Rgba& texel = texels[4 * y + x];
            for (unsigned c = 0; c < 3; ++c) {
                const int quarters = 4 * origin[c] + x * (right[c] - origin[c]) + y * (below[c] - origin[c]);
                texel[c] = clampToByte((quarters + 2) >> 2);
            }
            texel[kAlpha] = 255;
        }
    }
    return texels;
}

/// Section "Format RGB ETC2 with punchthrough alpha". There is no individual mode, and the differential bit says
/// instead that the block is opaque. If it is not, stored selector 2 is transparent, and in the differential mode
/// stored selector 0 adds nothing to the base colour. A planar block is always opaque.
BlockTexels decodePunchThrough(uint64_t block) {
    const bool isOpaque = (block & kDifferentialBit) != 0;
    block |= kDifferentialBit;
    BlockTexels texels = decode(block);
    const Mode mode = modeOf(block);
    if (isOpaque || mode == Mode::Planar)
        return texels;
    const Halves halves = unpackColors(block);
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        const unsigned stored = storedSelectorAt(byteSwap(block), texel);
        if (stored == 2) {
            texels[texel] = {};
        } else if (stored == 0 && mode == Mode::Differential) {
            const Color& base = halves.base[halfOf(texel, halves.flipped)];
            texels[texel] = {widen(base[kRed], 5), widen(base[kGreen], 5), widen(base[kBlue], 5), 255};
        }
    }
    return texels;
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
           (halves.differential ? kDifferentialBit : 0) | (halves.flipped ? kFlipBit : 0);
}

uint64_t packSelectors(const BlockValues& selectors) {
    uint32_t planes = 0;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        const uint32_t stored = kStoredSelectors[selectors[texel]];
        planes |= ((stored >> 1) << 16 | (stored & 1)) << transposed(texel);
    }
    return byteSwap(planes);
}

BlockTexels decode(uint64_t block) {
    switch (modeOf(block)) {
    case Mode::T:
        return decodeT(byteSwap(block));
    case Mode::H:
        return decodeH(byteSwap(block));
    case Mode::Planar:
        return decodePlanar(byteSwap(block));
    case Mode::Individual:
    case Mode::Differential:
        break;
    }
    return decodeHalves(block);
}

BlockFields describeBlock(const BlockFormat& format, Bytes bytes) {
    const uint64_t block = load<uint64_t>(bytes.data()) | (&format == &kEtc2PunchThroughFormat ? kDifferentialBit : 0);
    const Mode mode = modeOf(block);
    if (mode == Mode::Planar)
        return {{"Mode", "planar"}};
    BlockValues stored;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        stored[texel] = static_cast<uint8_t>(storedSelectorAt(byteSwap(block), texel));
    const BlockField selectors{"Stored selectors", describe::perTexel(stored)};
    if (mode == Mode::T || mode == Mode::H)
        return {{"Mode", mode == Mode::T ? "T" : "H"}, selectors};
    const Halves halves = unpackColors(block);
    return {{"Mode", halves.differential ? "differential, RGB555" : "individual, RGB444"},
            {"Halves", halves.flipped ? "one above the other" : "side by side"},
            {"First", fmt::format("{}, table {}", describe::numbers(halves.base[0]), halves.table[0])},
            {"Second", fmt::format("{}, table {}", describe::numbers(halves.base[1]), halves.table[1])},
            selectors};
}

} // namespace etc

// Desktop OpenGL has no ETC1 format, and takes those blocks as ETC2.
const BlockFormat kEtc1Format{
    .name = "ETC1",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 3,
    .glFormat = 0x9274, // GL_COMPRESSED_RGB8_ETC2
    .decodeRows = decodeRowsAs<RowFormat::Etc>,
    .describe = etc::describeBlock,
};

const BlockFormat kEtc2RgbFormat{
    .name = "ETC2 RGB",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 3,
    .glFormat = 0x9274, // GL_COMPRESSED_RGB8_ETC2
    .decodeRows = decodeRowsAs<RowFormat::Etc>,
    .describe = etc::describeBlock,
};

const BlockFormat kEtc2PunchThroughFormat{
    .name = "ETC2 RGB A1",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 4,
    .glFormat = 0x9276, // GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2
    .decodeRows = decodeBlockRows<uint64_t, etc::decodePunchThrough>,
    .describe = etc::describeBlock,
};

} // namespace texscope
