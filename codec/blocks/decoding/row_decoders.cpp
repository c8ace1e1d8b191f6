// Decodes most of the formats that transcodes produce, many blocks at a time, because scoring a target has to decode
// all of it. Each format's header has the layout of its block.
//
// Each lane of a vector holds one block, and the code reads like the decoder of a single block without branches: it
// works out every colour that a selector could choose, and then picks isNeeded them for each of the 16 texels. Only the
// common modes are done this way. A block in one of ETC2's own modes, or in a mode of BC7 other than 5, is afterwards
// decoded again by the format's scalar decoder.

#include "blocks/row_decoders.h"

#include "blocks/bc/bc7.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/decoding/row_decoders.cpp"
#include <hwy/foreach_target.h>

#include "blocks/vector/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace texscope::HWY_NAMESPACE {
namespace {

/// Eight bytes of each block, as two little-endian words.
struct Qword {
    Int low;
    Int high;
};

HWY_INLINE Mask noLanes() {
    return Int(0) > 0;
}

/// `selectors` has two bits for each texel, row by row.
HWY_INLINE Texels paintFour(const std::array<Int, 4>& byStored, Int selectors) {
    Texels texels;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        texels[texel] = pickOfFour(byStored.data(), selectors, 2 * texel);
    return texels;
}

/// Sixteen selectors of three bits do not fit a lane, so they come as two words of 24 bits.
using WideSelectors = std::array<Int, 2>;
constexpr unsigned kWideSelectorBits = 24;

/// The entry that the three bits from `first` on name.
HWY_INLINE Int pickOfEight(const std::array<Int, 8>& byStored, const WideSelectors& selectors, unsigned first) {
    const Int word = selectors[first / kWideSelectorBits];
    const unsigned shift = first % kWideSelectorBits;
    return pick(hasBit(word, shift + 2), pickOfFour(&byStored[4], word, shift),
                pickOfFour(byStored.data(), word, shift));
}

/// BC1 (bc/bc1.h). In the lanes of `hasThree`, stored selector 2 is the mean and 3 is `black`.
HWY_INLINE Texels bc1Colors(Qword block, Mask hasThree, Int black) {
    const Color a = colorOf565(block.low);
    const Color b = colorOf565(block.low >> 16);
    Color near;
    Color far;
    for (unsigned c = 0; c < 3; ++c) {
        near[c] = pick(hasThree, (a[c] + b[c]) >> 1, thirdOf(a[c] + a[c] + b[c]));
        far[c] = thirdOf(a[c] + b[c] + b[c]);
    }
    return paintFour({opaque(a), opaque(b), opaque(near), pick(hasThree, black, opaque(far))}, block.high);
}

template <int BlackAlpha>
Texels bc1Alone(Qword block) {
    const Mask hasThree = field(block.low, 16, 16) >= field(block.low, 0, 16);
    return bc1Colors(block, hasThree, Int(BlackAlpha) << 24);
}

/// In BC2 and BC3, the order of the endpoints has no meaning.
Texels bc1BesideAlpha(Qword block) {
    return bc1Colors(block, noLanes(), 0);
}

/// ATC (legacy/atc.h).
Texels atcColors(Qword block) {
    const Color second = colorOf565(block.low >> 16);
    const Mask hasBlack = hasBit(block.low, 15);
    std::array<Color, 3> colors;
    for (unsigned c = 0; c < 3; ++c) {
        const Int first = widened(field(block.low, 10 - 5 * c, 5), 5);
        colors[0][c] = pick(hasBlack, 0, first);
        colors[1][c] = pick(hasBlack, max(first - (second[c] >> 2), 0), (first * 5 + second[c] * 3) >> 3);
        colors[2][c] = pick(hasBlack, first, (first * 3 + second[c] * 5) >> 3);
    }
    return paintFour({opaque(colors[0]), opaque(colors[1]), opaque(colors[2]), opaque(second)}, block.high);
}

constexpr unsigned kEtcFlipBit = std::countr_zero(etc::kFlipBit);
constexpr unsigned kEtcDifferentialBit = std::countr_zero(etc::kDifferentialBit);

/// The first base colour plus the signed difference, from -4 to 34.
HWY_INLINE Int etcSecondBase(Qword block, unsigned channel) {
    return field(block.low, 8 * channel + 3, 5) + field(block.low, 8 * channel, 2) - (block.low >> 8 * channel & 4);
}

/// ETC2 marks its own modes by a difference that leaves the range. Bit 5 is set both below 0 and above 31.
HWY_INLINE Mask isEtc2Mode(Qword block) {
    const Int anyChannel = etcSecondBase(block, kRed) | etcSecondBase(block, kGreen) | etcSecondBase(block, kBlue);
    return hasBit(block.low, kEtcDifferentialBit) & hasBit(anyChannel, 5);
}

/// The four colours of one half, by stored selector.
HWY_INLINE std::array<Int, 4> etcColorsOfHalf(Qword block, unsigned half) {
    // A table's last two modifiers are its positive ones, and the first two their negatives.
    const Int tableStart = field(block.low, 29 - 3 * half, 3) << 2;
    const Int smaller = gather(etc::kFlatModifiers.data(), tableStart + 2);
    const Int larger = gather(etc::kFlatModifiers.data(), tableStart + 3);
    std::array<Color, 4> colors;
    for (unsigned c = 0; c < 3; ++c) {
        const Int fiveBits = half == 0 ? field(block.low, 8 * c + 3, 5) : etcSecondBase(block, c) & 31;
        const Int fourBits = field(block.low, 8 * c + 4 - 4 * half, 4);
        const Int base = pick(hasBit(block.low, kEtcDifferentialBit), widened(fiveBits, 5), widened(fourBits, 4));
        colors[0][c] = min(base + smaller, 255);
        colors[1][c] = min(base + larger, 255);
        colors[2][c] = max(base - smaller, 0);
        colors[3][c] = max(base - larger, 0);
    }
    return {opaque(colors[0]), opaque(colors[1]), opaque(colors[2]), opaque(colors[3])};
}

/// ETC1 (etc/etc.h). The flip bit differs from lane to lane, so the whole block is painted with each half's colours.
Texels etc1Colors(Qword block) {
    std::array<Texels, 2> byHalf;
    for (unsigned half = 0; half < 2; ++half) {
        const std::array<Int, 4> colors = etcColorsOfHalf(block, half);
        for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
            // The 16 high bits and the 16 low bits are each big-endian, so their two bytes change places.
            const unsigned bit = transposed(texel) ^ 8;
            const Mask isOdd = hasBit(block.high, 16 + bit);
            byHalf[half][texel] =
                pick(hasBit(block.high, bit), pick(isOdd, colors[3], colors[2]), pick(isOdd, colors[1], colors[0]));
        }
    }
    const Mask isFlipped = hasBit(block.low, kEtcFlipBit);
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        byHalf[0][texel] =
            pick(isFlipped, byHalf[etc::halfOf(texel, true)][texel], byHalf[etc::halfOf(texel, false)][texel]);
    return byHalf[0];
}

/// BC4 (bc/bc4.h).
Texels bc4Values(Qword block) {
    // Vectors cannot divide integers. These are 65536 / 5 and 65536 / 7, rounded up.
    constexpr int kFifth = 13108;
    constexpr int kSeventh = 9363;
    const Int a = field(block.low, 0, 8);
    const Int b = field(block.low, 8, 8);
    std::array<Int, 8> byStored = {a, b};
    for (int selector = 1; selector < 7; ++selector) {
        const Int ofEight = (a * (7 - selector) + b * selector) * kSeventh >> 16;
        const Int ofSix =
            selector < 5 ? (a * (5 - selector) + b * selector) * kFifth >> 16 : Int(selector == 5 ? 0 : 255);
        byStored[selector + 1] = pick(a > b, ofEight, ofSix);
    }
    const WideSelectors selectors = {field(block.low, 16, 16) | block.high << 16, block.high >> 8};
    Texels values;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        values[texel] = pickOfEight(byStored, selectors, 3 * texel);
    return values;
}

/// The nearest byte to a value of eleven bits.
HWY_INLINE Int narrowedFrom11(Int value) {
    const Int scaled = value * 255 + eac::kLargest11 / 2;
    // This divides by 2047.
    return (scaled + (scaled >> 11) + 1) >> 11;
}

enum class EacBits : uint8_t { Eight, Eleven };

/// EAC (etc/eac.h).
template <EacBits Bits>
Texels eacValues(Qword block) {
    const Int base = field(block.low, 0, 8);
    const Int tableStart = field(block.low, 8, 4) << 2;
    const Int multiplier = field(block.low, 12, 4);
    std::array<Int, 8> byStored;
    for (int stored = 0; stored < 8; ++stored) {
        const Int negative = gather(eac::kFlatNegativeModifiers.data(), tableStart + stored % 4);
        const Int modifier = stored < 4 ? negative : Int(-1) - negative;
        if constexpr (Bits == EacBits::Eleven)
            byStored[stored] =
                narrowedFrom11(clamp(base * 8 + 4 + max(multiplier * 8, 1) * modifier, 0, eac::kLargest11));
        else
            byStored[stored] = clamp(base + multiplier * modifier, 0, 255);
    }
    // The selectors are big-endian: bytes 7, 6 and 5 make the lower word, and bytes 4, 3 and 2 the upper.
    const WideSelectors selectors = {field(block.high, 24, 8) | (block.high >> 8 & 0xFF00) |
                                         (block.high << 8 & 0xFF0000),
                                     (block.high & 255) | (block.low >> 16 & 0xFF00) | (block.low & 0xFF0000)};
    Texels values;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        values[texel] = pickOfEight(byStored, selectors, eac::selectorShift(texel));
    return values;
}

/// BC2's alpha: four bits for each texel.
Texels explicitValues(Qword block) {
    Texels values;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        values[texel] = field(texel < 8 ? block.low : block.high, texel % 8 * 4, 4) * 0x11;
    return values;
}

/// Decodes eight bytes to opaque colours, or to the values of one channel.
using Painter = Texels (*)(Qword);

template <Painter Colors>
Texels colorsOnly(Qword first, Qword /*second*/) {
    return Colors(first);
}

template <Painter Alpha, Painter Colors>
Texels alphaAndColors(Qword first, Qword second) {
    Texels texels = Colors(second);
    const Texels alpha = Alpha(first);
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        texels[texel] = (texels[texel] & 0xFFFFFF) | alpha[texel] << 24;
    return texels;
}

template <Painter Channel>
Texels redOnly(Qword first, Qword /*second*/) {
    Texels texels = Channel(first);
    for (Int& texel : texels)
        texel = opaque({texel, 0, 0});
    return texels;
}

template <Painter Channel>
Texels redAndGreen(Qword first, Qword second) {
    Texels texels = Channel(first);
    const Texels green = Channel(second);
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        texels[texel] = opaque({texels[texel], green[texel], 0});
    return texels;
}

/// The first byte of a BC7 block in mode 5 without rotation, which is all that ETC1S becomes.
constexpr int kBc7PlainMode5 = 1 << 5;

/// After that byte come two endpoints of 7 bits for each of red, green and blue, two of 8 bits for alpha, and then 31
/// bits of selectors for colour and 31 for alpha (bc/bc7.h).
Texels bc7Mode5(Qword first, Qword second) {
    const std::array<Int, 3> pairs = {first.low >> 8, field(first.low, 22, 10) | first.high << 10, first.high >> 4};
    const Int alphaPair = field(first.high, 18, 14) | second.low << 14;
    std::array<Int, 4> colors;
    std::array<Int, 4> alphas;
    for (unsigned selector = 0; selector < 4; ++selector) {
        colors[selector] = 0;
        for (unsigned c = 0; c < 3; ++c) {
            const Int value = bc7Blend(widened(field(pairs[c], 0, 7), 7), widened(field(pairs[c], 7, 7), 7), selector);
            colors[selector] = colors[selector] | value << 8 * c;
        }
        alphas[selector] = bc7Blend(field(alphaPair, 0, 8), field(alphaPair, 8, 8), selector) << 24;
    }
    // The first texel is the anchor, and gets a zero for the top bit that it does not store.
    const Int colorSelectors = field(second.low, 2, 1) | field(second.low, 3, 29) << 2 | second.high << 31;
    const Int alphaSelectors = field(second.high, 1, 1) | (second.high & ~3);
    Texels texels = paintFour(colors, colorSelectors);
    const Texels alpha = paintFour(alphas, alphaSelectors);
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        texels[texel] = texels[texel] | alpha[texel];
    return texels;
}

/// A fallback says which lanes the vector code cannot decode, and decodes one such block.
struct NoFallback {
    static Mask isNeeded(Qword /*first*/, Qword /*second*/) { return noLanes(); }
    static BlockTexels decode(const uint8_t* /*block*/) { return {}; }
};
struct EtcFallback {
    static Mask isNeeded(Qword first, Qword /*second*/) { return isEtc2Mode(first); }
    static BlockTexels decode(const uint8_t* block) { return etc::decode(load<uint64_t>(block)); }
};
struct EtcWithAlphaFallback {
    static Mask isNeeded(Qword /*first*/, Qword second) { return isEtc2Mode(second); }
    static BlockTexels decode(const uint8_t* block) {
        return withAlpha(etc::decode(load<uint64_t>(block + 8)), eac::decodeAlpha(load<uint64_t>(block)));
    }
};
struct Bc7Fallback {
    static Mask isNeeded(Qword first, Qword /*second*/) { return !(field(first.low, 0, 8) == kBc7PlainMode5); }
    static BlockTexels decode(const uint8_t* block) { return bc7::decode(load<Bits128>(block)); }
};

/// Only the end of a row is shorter than `Whole`. The other copies get a size that the compiler knows.
template <size_t Whole>
HWY_INLINE void copyUpTo(void* target, const void* source, size_t bytes) {
    if (bytes == Whole)
        std::memcpy(target, source, Whole);
    else
        std::memcpy(target, source, bytes);
}

template <size_t BlockBytes, Texels (*Paint)(Qword, Qword), class Fallback = NoFallback>
HWY_FLATTEN void decodeBlockRow(const uint8_t* blocks, size_t across, TexelStrip out) {
    std::array<int32_t, 4 * kLanes> words{};
    for (size_t x = 0; x < across; x += kLanes) {
        const size_t count = std::min(kLanes, across - x);
        copyUpTo<kLanes * BlockBytes>(words.data(), blocks + x * BlockBytes, count * BlockBytes);
        Qword first{0, 0};
        Qword second{0, 0};
        if constexpr (BlockBytes == 8)
            hn::LoadInterleaved2(IntTag(), words.data(), first.low.raw, first.high.raw);
        else
            hn::LoadInterleaved4(IntTag(), words.data(), first.low.raw, first.high.raw, second.low.raw,
                                 second.high.raw);
        const Mask needsFallback = Fallback::isNeeded(first, second);
        if ((!needsFallback).any()) {
            const Texels t = Paint(first, second);
            for (size_t y = 0; y < 4; ++y) {
                hn::StoreInterleaved4(t[4 * y].raw, t[4 * y + 1].raw, t[4 * y + 2].raw, t[4 * y + 3].raw, IntTag(),
                                      words.data());
                copyUpTo<sizeof words>(out.texels + y * out.stride + x * 4, words.data(), count * 4 * sizeof(Rgba));
            }
        }
        if (!needsFallback.any())
            continue;
        Int(needsFallback).storeAt(words.data());
        for (size_t lane = 0; lane < count; ++lane) {
            const size_t block = x + lane;
            if (words[lane] != 0)
                storeBlockTexels(Fallback::decode(blocks + block * BlockBytes), out.texels + block * 4, out.stride);
        }
    }
}

template <RowFormat Format>
HWY_INLINE Int texelOfWord(Int word) {
    if constexpr (Format == RowFormat::Rgba4444) {
        const Int nibbles = word >> 12 | (word & 0xF00) | (word & 0xF0) << 12 | (word & 15) << 24;
        return nibbles | nibbles << 4;
    } else {
        const Color color = colorOf565(word);
        return opaque(Format == RowFormat::Rgb565 ? color : Color{color[2], color[1], color[0]});
    }
}

/// For the uncompressed formats of sixteen bits, where a lane holds one texel.
template <RowFormat Format>
HWY_FLATTEN void decodeWordRow(const uint8_t* source, size_t across, TexelStrip out) {
    std::array<uint16_t, kLanes> words{};
    std::array<int32_t, kLanes> texels;
    for (size_t x = 0; x < across; x += kLanes) {
        const size_t count = std::min(kLanes, across - x);
        copyUpTo<sizeof words>(words.data(), source + 2 * x, 2 * count);
        const Int word = hn::PromoteTo(IntTag(), hn::LoadU(hn::Rebind<uint16_t, IntTag>(), words.data()));
        texelOfWord<Format>(word).storeAt(texels.data());
        copyUpTo<sizeof texels>(out.texels + x, texels.data(), count * sizeof(Rgba));
    }
}

using RowDecoder = void (*)(const uint8_t* blocks, size_t across, TexelStrip out);

RowDecoder decoderOf(RowFormat format) {
    switch (format) {
    case RowFormat::Bc1:
        return decodeBlockRow<8, colorsOnly<bc1Alone<255>>>;
    case RowFormat::Bc1Rgba:
        return decodeBlockRow<8, colorsOnly<bc1Alone<0>>>;
    case RowFormat::Bc2:
        return decodeBlockRow<16, alphaAndColors<explicitValues, bc1BesideAlpha>>;
    case RowFormat::Bc3:
        return decodeBlockRow<16, alphaAndColors<bc4Values, bc1BesideAlpha>>;
    case RowFormat::Bc4:
        return decodeBlockRow<8, redOnly<bc4Values>>;
    case RowFormat::Bc5:
        return decodeBlockRow<16, redAndGreen<bc4Values>>;
    case RowFormat::Bc7:
        return decodeBlockRow<16, bc7Mode5, Bc7Fallback>;
    case RowFormat::Etc:
        return decodeBlockRow<8, colorsOnly<etc1Colors>, EtcFallback>;
    case RowFormat::Etc2Rgba:
        return decodeBlockRow<16, alphaAndColors<eacValues<EacBits::Eight>, etc1Colors>, EtcWithAlphaFallback>;
    case RowFormat::EacR11:
        return decodeBlockRow<8, redOnly<eacValues<EacBits::Eleven>>>;
    case RowFormat::EacRg11:
        return decodeBlockRow<16, redAndGreen<eacValues<EacBits::Eleven>>>;
    case RowFormat::Atc:
        return decodeBlockRow<8, colorsOnly<atcColors>>;
    case RowFormat::AtcExplicitAlpha:
        return decodeBlockRow<16, alphaAndColors<explicitValues, atcColors>>;
    case RowFormat::AtcRgba:
        return decodeBlockRow<16, alphaAndColors<bc4Values, atcColors>>;
    case RowFormat::Rgb565:
        return decodeWordRow<RowFormat::Rgb565>;
    case RowFormat::Bgr565:
        return decodeWordRow<RowFormat::Bgr565>;
    case RowFormat::Rgba4444:
        break;
    }
    return decodeWordRow<RowFormat::Rgba4444>;
}

} // namespace

void decodeVectorRows(RowFormat format, const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    const RowDecoder decodeRow = decoderOf(format);
    for (uint32_t row = blockRows.first; row < blockRows.end(); ++row) {
        decodeRow(blocks.blockRow(row), blocks.blocksAcross(), out);
        out.texels += blocks.format->blockHeight * out.stride;
    }
}

} // namespace texscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace texscope {

HWY_EXPORT(decodeVectorRows);

void decodeRowsOf(RowFormat format, const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    HWY_DYNAMIC_DISPATCH(decodeVectorRows)(format, blocks, blockRows, out);
}

} // namespace texscope
#endif
