#include "blocks/legacy/fxt1.h"

#include "blocks/bc/bc1.h"
#include "blocks/description.h"

namespace texscope {
namespace fxt1 {
namespace {

constexpr unsigned kColorBits = 15;
constexpr unsigned kColorsAt = 64;
constexpr unsigned kHighColorsAt = 96; ///< In CC_HI, whose selectors take more room.
constexpr unsigned kAlphasAt = 109;
constexpr unsigned kVariantBit = 124; ///< Transparency in CC_MIXED, interpolation in CC_ALPHA.
constexpr unsigned kGreenBitsAt = 125;
constexpr unsigned kModeAt = 125;
constexpr unsigned kMixedBit = 127;
constexpr Rgba kClear = {0, 0, 0, 0};

enum class Mode : uint8_t { High, Chroma, Alpha, Mixed };

Mode modeOf(Bits128 block) {
    switch (block.from(kModeAt)) {
    case 0b000:
    case 0b001:
        return Mode::High;
    case 0b010:
        return Mode::Chroma;
    case 0b011:
        return Mode::Alpha;
    default:
        return Mode::Mixed;
    }
}

unsigned selectorBitsOf(Mode mode) {
    return mode == Mode::High ? 3 : 2;
}

uint64_t selectorsOf(Bits128 block, Mode mode, unsigned half) {
    return block.from(kTexelsPerBlock * selectorBitsOf(mode) * half);
}

/// In the modes other than CC_HI.
uint64_t storedColor(Bits128 block, unsigned index) {
    return block.from(kColorsAt + kColorBits * index);
}

bool isVariant(Bits128 block) {
    return (block.from(kVariantBit) & 1) != 0;
}

uint32_t without6thGreenBit(uint32_t color565) {
    return color565 >> 6 << 5 | (color565 & 31);
}

/// The first endpoint's sixth bit of green is not stored. It is the second's, XORed with the top bit of the first
/// texel's selector, so one of the two directions of the line gives the wanted bit.
Half ordered(Half half) {
    const bool agrees = bitsOf(half.selectors, 1, 1) == bitsOf(half.first ^ half.second, 5, 1);
    return agrees ? half : Half{.first = half.second, .second = half.first, .selectors = ~half.selectors};
}

Half repeatingLastColumn(Half half) {
    const uint32_t lastOfEachRow = half.selectors >> 6 & 0x03030303;
    return {.first = half.first, .second = half.second, .selectors = lastOfEachRow * 0b01'01'01'01};
}

Rgba color555(uint64_t bits) {
    return {widen(bitsOf(bits, 10, 5), 5), widen(bitsOf(bits, 5, 5), 5), widen(bitsOf(bits, 0, 5), 5), 255};
}

Rgba color565(uint64_t bits, uint64_t greenBit) {
    return bc1::unpack565(bitsOf(bits, 5, 10) << 6 | bitsOf(greenBit, 0, 1) << 5 | bitsOf(bits, 0, 5));
}

Rgba blend(Rgba a, Rgba b, int selector, int last, int rounding) {
    Rgba color;
    for (unsigned c = 0; c < 4; ++c)
        color[c] = static_cast<uint8_t>((a[c] * (last - selector) + b[c] * selector + rounding) / last);
    return color;
}

using Palette = std::array<Rgba, 8>;

Palette thirds(Rgba a, Rgba b) {
    return {a, blend(a, b, 1, 3, 1), blend(a, b, 2, 3, 1), b};
}

Palette highPalette(Bits128 block) {
    constexpr int kLast = 6;
    const Rgba first = color555(block.from(kHighColorsAt));
    const Rgba second = color555(block.from(kHighColorsAt + kColorBits));
    Palette palette;
    for (int selector = 0; selector <= kLast; ++selector)
        palette[static_cast<size_t>(selector)] = blend(first, second, selector, kLast, kLast / 2);
    palette.back() = kClear;
    return palette;
}

Palette chromaPalette(Bits128 block) {
    const auto color = [&](unsigned index) { return color555(storedColor(block, index)); };
    return {color(0), color(1), color(2), color(3)};
}

Palette alphaPalette(Bits128 block, unsigned half) {
    const auto color = [&](unsigned index) {
        Rgba translucent = color555(storedColor(block, index));
        translucent[kAlpha] = widen(bitsOf(block.from(kAlphasAt), 5 * index, 5), 5);
        return translucent;
    };
    if (isVariant(block))
        return thirds(color(2 * half), color(1));
    return {color(0), color(1), color(2), kClear};
}

Palette mixedPalette(Bits128 block, unsigned half) {
    const uint64_t greenBit = block.from(kGreenBitsAt + half);
    const Rgba second = color565(storedColor(block, 2 * half + 1), greenBit);
    if (isVariant(block)) {
        const Rgba first = color555(storedColor(block, 2 * half));
        return {first, blend(first, second, 1, 2, 0), second, kClear};
    }
    const uint64_t topOfFirstSelector = selectorsOf(block, Mode::Mixed, half) >> 1;
    return thirds(color565(storedColor(block, 2 * half), greenBit ^ topOfFirstSelector), second);
}

Palette paletteOf(Bits128 block, Mode mode, unsigned half) {
    switch (mode) {
    case Mode::High:
        return highPalette(block);
    case Mode::Chroma:
        return chromaPalette(block);
    case Mode::Alpha:
        return alphaPalette(block, half);
    case Mode::Mixed:
        break;
    }
    return mixedPalette(block, half);
}

BlockTexels decodeHalf(Bits128 block, unsigned half, bool hasAlpha) {
    const Mode mode = modeOf(block);
    Palette palette = paletteOf(block, mode, half);
    for (Rgba& color : palette)
        color[kAlpha] = hasAlpha ? color[kAlpha] : 255;
    const unsigned bits = selectorBitsOf(mode);
    const uint64_t selectors = selectorsOf(block, mode, half);
    BlockTexels texels;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        texels[texel] = palette[bitsOf(selectors, bits * texel, bits)];
    return texels;
}

void decodeRows(const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    const bool hasAlpha = blocks.format->channels == 4;
    const size_t across = blocks.blocksAcross();
    for (uint32_t row = 0; row < blockRows.count; ++row) {
        const uint8_t* source = blocks.blockRow(blockRows.first + row);
        Rgba* target = out.texels + size_t{row} * 4 * out.stride;
        for (size_t x = 0; x < across; ++x) {
            const auto block = load<Bits128>(source + x * sizeof(Bits128));
            for (unsigned half = 0; half < 2; ++half)
                storeBlockTexels(decodeHalf(block, half, hasAlpha), target + (2 * x + half) * 4, out.stride);
        }
    }
}

BlockFields describeBlock(const BlockFormat& /*format*/, Bytes bytes) {
    constexpr std::array kModeNames = {"CC_HI", "CC_CHROMA", "CC_ALPHA", "CC_MIXED"};
    const auto block = load<Bits128>(bytes.data());
    const Mode mode = modeOf(block);
    BlockFields fields = {{"Mode", kModeNames[static_cast<size_t>(mode)]}};
    if (mode == Mode::High) {
        fields.push_back({"First", describe::color555(block.from(kHighColorsAt))});
        fields.push_back({"Second", describe::color555(block.from(kHighColorsAt + kColorBits))});
    } else {
        const unsigned colors = mode == Mode::Alpha ? 3 : 4;
        for (unsigned index = 0; index < colors; ++index)
            fields.push_back({"Colour " + std::to_string(index), describe::color555(storedColor(block, index))});
    }
    fields.push_back({"Left selectors", describe::packedPerTexel(selectorsOf(block, mode, 0), selectorBitsOf(mode))});
    fields.push_back({"Right selectors", describe::packedPerTexel(selectorsOf(block, mode, 1), selectorBitsOf(mode))});
    return fields;
}

} // namespace

Bits128 packMixed(Half left, std::optional<Half> right) {
    left = ordered(left);
    const std::array halves = {left, right ? ordered(*right) : repeatingLastColumn(left)};
    Bits128 block;
    for (unsigned i = 0; i < 2; ++i) {
        const Half& half = halves[i];
        block.place(32 * i, half.selectors);
        block.place(kColorsAt + 2 * kColorBits * i, without6thGreenBit(half.first) | without6thGreenBit(half.second)
                                                                                         << kColorBits);
        block.place(kGreenBitsAt + i, bitsOf(half.second, 5, 1));
    }
    block.place(kMixedBit, 1);
    return block;
}

} // namespace fxt1

const BlockFormat kFxt1Format{
    .name = "FXT1",
    .blockWidth = 8,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 3,
    .glFormat = 0x86B0, // GL_COMPRESSED_RGB_FXT1_3DFX
    .decodeRows = fxt1::decodeRows,
    .describe = fxt1::describeBlock,
};

const BlockFormat kFxt1RgbaFormat{
    .name = "FXT1 RGBA",
    .blockWidth = 8,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 4,
    .glFormat = 0x86B1, // GL_COMPRESSED_RGBA_FXT1_3DFX
    .decodeRows = fxt1::decodeRows,
    .describe = fxt1::describeBlock,
};

} // namespace texscope
