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

/// Eight bytes of each block.
struct Part {
    Int low;
    Int high;
};

HWY_INLINE Texels paintFour(const std::array<Int, 4>& byCode, Int codes) {
    Texels texels;
    for (unsigned i = 0; i < 16; ++i)
        texels[i] = pickOfFour(byCode.data(), codes, 2 * i);
    return texels;
}

HWY_INLINE Int pickOfEight(const std::array<Int, 8>& byCode, const std::array<Int, 2>& codes, unsigned first) {
    const Int word = codes[first / 24];
    return pick(hasBit(word, first % 24 + 2), pickOfFour(&byCode[4], word, first % 24),
                pickOfFour(byCode.data(), word, first % 24));
}

/// `hasThree` says where the third entry is the mean, and the fourth `black`.
HWY_INLINE Texels bc1Colors(Part part, Mask hasThree, Int black) {
    const Color a = colorOf565(part.low);
    const Color b = colorOf565(part.low >> 16);
    Color near;
    Color far;
    for (unsigned c = 0; c < 3; ++c) {
        near[c] = pick(hasThree, (a[c] + b[c]) >> 1, thirdOf(a[c] + a[c] + b[c]));
        far[c] = thirdOf(a[c] + b[c] + b[c]);
    }
    return paintFour({opaque(a), opaque(b), opaque(near), pick(hasThree, black, opaque(far))}, part.high);
}

template <int BlackAlpha>
Texels bc1Alone(Part part) {
    return bc1Colors(part, field(part.low, 16, 16) >= (part.low & 0xFFFF), Int(BlackAlpha) << 24);
}

/// Beside alpha, the order of the colours has no meaning.
Texels bc1BesideAlpha(Part part) {
    return bc1Colors(part, Int(0) > 0, 0);
}

Texels atcColors(Part part) {
    const Color second = colorOf565(part.low >> 16);
    const Mask hasBlack = hasBit(part.low, 15);
    std::array<Color, 3> colors;
    for (unsigned c = 0; c < 3; ++c) {
        const Int first = widened(field(part.low, 10 - 5 * c, 5), 5);
        colors[0][c] = pick(hasBlack, 0, first);
        colors[1][c] = pick(hasBlack, max(first - (second[c] >> 2), 0), (first * 5 + second[c] * 3) >> 3);
        colors[2][c] = pick(hasBlack, first, (first * 3 + second[c] * 5) >> 3);
    }
    return paintFour({opaque(colors[0]), opaque(colors[1]), opaque(colors[2]), opaque(second)}, part.high);
}

HWY_INLINE Int etcSecondBase(Part part, unsigned channel) {
    return field(part.low, 8 * channel + 3, 5) + field(part.low, 8 * channel, 2) - (part.low >> 8 * channel & 4);
}

/// ETC2 marks its own modes by a difference that leaves the range.
HWY_INLINE Mask isEtc2Mode(Part part) {
    return hasBit(part.low, 25) & hasBit(etcSecondBase(part, 0) | etcSecondBase(part, 1) | etcSecondBase(part, 2), 5);
}

Texels etc1Colors(Part part) {
    const Mask isDifferential = hasBit(part.low, 25);
    std::array<Texels, 2> byHalf;
    for (unsigned half = 0; half < 2; ++half) {
        std::array<Color, 4> byCode;
        const Int table = field(part.low, 29 - 3 * half, 3) << 2;
        const std::array<Int, 2> modifiers = {gather(etc::kFlatModifiers.data(), table + 2),
                                              gather(etc::kFlatModifiers.data(), table + 3)};
        for (unsigned c = 0; c < 3; ++c) {
            const Int fine = half == 0 ? field(part.low, 8 * c + 3, 5) : etcSecondBase(part, c) & 31;
            const Int base =
                pick(isDifferential, widened(fine, 5), widened(field(part.low, 8 * c + 4 - 4 * half, 4), 4));
            for (unsigned code = 0; code < 4; ++code)
                byCode[code][c] = code < 2 ? min(base + modifiers[code], 255) : max(base - modifiers[code - 2], 0);
        }
        const std::array<Int, 4> colors = {opaque(byCode[0]), opaque(byCode[1]), opaque(byCode[2]), opaque(byCode[3])};
        for (unsigned i = 0; i < 16; ++i) {
            // The two planes of codes are big-endian.
            const Mask isOdd = hasBit(part.high, 16 + (transposed(i) ^ 8));
            byHalf[half][i] = pick(hasBit(part.high, transposed(i) ^ 8), pick(isOdd, colors[3], colors[2]),
                                   pick(isOdd, colors[1], colors[0]));
        }
    }
    for (unsigned i = 0; i < 16; ++i)
        byHalf[0][i] = pick(hasBit(part.low, 24), byHalf[etc::halfOf(i, true)][i], byHalf[etc::halfOf(i, false)][i]);
    return byHalf[0];
}

Texels bc4Values(Part part) {
    const Int a = part.low & 255;
    const Int b = field(part.low, 8, 8);
    std::array<Int, 8> byCode = {a, b};
    for (int step = 1; step < 7; ++step) {
        const Int ofSix = step < 5 ? (a * (5 - step) + b * step) * 13108 >> 16 : Int(step == 5 ? 0 : 255);
        byCode[step + 1] = pick(a > b, (a * (7 - step) + b * step) * 9363 >> 16, ofSix);
    }
    const std::array<Int, 2> codes = {field(part.low, 16, 16) | part.high << 16, part.high >> 8};
    Texels values;
    for (unsigned i = 0; i < 16; ++i)
        values[i] = pickOfEight(byCode, codes, 3 * i);
    return values;
}

template <bool HasElevenBits>
Texels eacValues(Part part) {
    const Int multiplier = field(part.low, 12, 4);
    const Int base = part.low & 255;
    std::array<Int, 8> byCode;
    for (int code = 0; code < 8; ++code) {
        const Int negative = gather(eac::kFlatNegativeModifiers.data(), (field(part.low, 8, 4) << 2) + code % 4);
        const Int modifier = code < 4 ? negative : Int(-1) - negative;
        const Int scaled =
            clamp(base * 8 + 4 + max(multiplier * 8, 1) * modifier, 0, eac::kLargest11) * 255 + eac::kLargest11 / 2;
        byCode[code] =
            HasElevenBits ? (scaled + (scaled >> 11) + 1) >> 11 : clamp(base + multiplier * modifier, 0, 255);
    }
    const std::array<Int, 2> codes = {field(part.high, 24, 8) | (part.high >> 8 & 0xFF00) | (part.high << 8 & 0xFF0000),
                                      (part.high & 255) | (part.low >> 16 & 0xFF00) | (part.low & 0xFF0000)};
    Texels values;
    for (unsigned i = 0; i < 16; ++i)
        values[i] = pickOfEight(byCode, codes, eac::selectorShift(i));
    return values;
}

Texels explicitValues(Part part) {
    Texels values;
    for (unsigned i = 0; i < 16; ++i)
        values[i] = field(i < 8 ? part.low : part.high, i % 8 * 4, 4) * 17;
    return values;
}

using Painter = Texels (*)(Part);

template <Painter Colors>
Texels colorsOnly(Part first, Part /*second*/) {
    return Colors(first);
}

template <Painter Alpha, Painter Colors>
Texels alphaAndColors(Part first, Part second) {
    Texels texels = Colors(second);
    const Texels alpha = Alpha(first);
    for (unsigned i = 0; i < 16; ++i)
        texels[i] = (texels[i] & 0xFFFFFF) | alpha[i] << 24;
    return texels;
}

template <Painter Channel, bool HasGreen>
Texels redAndGreen(Part first, Part second) {
    Texels texels = Channel(first);
    const Texels green = HasGreen ? Channel(second) : texels;
    for (unsigned i = 0; i < 16; ++i)
        texels[i] = opaque({texels[i], HasGreen ? green[i] : 0, 0});
    return texels;
}

/// Mode 5 without rotation, which is all that ETC1S becomes.
Texels bc7Mode5(Part first, Part second) {
    const std::array<Int, 3> pairs = {first.low >> 8, field(first.low, 22, 10) | first.high << 10, first.high >> 4};
    const Int alphas = field(first.high, 18, 14) | second.low << 14;
    std::array<Int, 4> colorByCode;
    std::array<Int, 4> alphaByCode;
    for (unsigned code = 0; code < 4; ++code) {
        colorByCode[code] = 0;
        for (unsigned c = 0; c < 3; ++c)
            colorByCode[code] = colorByCode[code] |
                                bc7Blend(widened(pairs[c] & 127, 7), widened(field(pairs[c], 7, 7), 7), code) << 8 * c;
        alphaByCode[code] = bc7Blend(alphas & 255, field(alphas, 8, 8), code) << 24;
    }
    // The first texel has no top bit.
    Texels texels = paintFour(colorByCode, field(second.low, 2, 1) | field(second.low, 3, 29) << 2 | second.high << 31);
    const Texels alpha = paintFour(alphaByCode, field(second.high, 1, 1) | (second.high & ~3));
    for (unsigned i = 0; i < 16; ++i)
        texels[i] = texels[i] | alpha[i];
    return texels;
}

/// Which blocks a painter cannot do, and what decodes one of those.
struct NoOthers {
    static Mask among(Part /*first*/, Part /*second*/) { return Int(0) > 0; }
    static BlockTexels decode(const uint8_t* /*block*/) { return {}; }
};
struct OtherEtc {
    static Mask among(Part first, Part /*second*/) { return isEtc2Mode(first); }
    static BlockTexels decode(const uint8_t* block) { return etc::decode(load<uint64_t>(block)); }
};
struct OtherEtcWithAlpha {
    static Mask among(Part /*first*/, Part second) { return isEtc2Mode(second); }
    static BlockTexels decode(const uint8_t* block) {
        return withAlpha(etc::decode(load<uint64_t>(block + 8)), eac::decodeAlpha(load<uint64_t>(block)));
    }
};
struct OtherBc7 {
    static Mask among(Part first, Part /*second*/) { return !((first.low & 255) == 1 << 5); }
    static BlockTexels decode(const uint8_t* block) { return bc7::decode(load<Bits128>(block)); }
};

/// A whole vector's worth has a size that the compiler knows.
template <size_t Whole>
HWY_INLINE void copyUpTo(void* target, const void* source, size_t bytes) {
    if (bytes == Whole)
        std::memcpy(target, source, Whole);
    else
        std::memcpy(target, source, bytes);
}

template <size_t BlockBytes, Texels (*Paint)(Part, Part), class Others = NoOthers>
HWY_FLATTEN void decodeBlockRow(const uint8_t* blocks, size_t across, TexelStrip out) {
    std::array<int32_t, 4 * kLanes> words{};
    for (size_t x = 0; x < across; x += kLanes) {
        const size_t count = std::min(kLanes, across - x);
        copyUpTo<kLanes * BlockBytes>(words.data(), blocks + x * BlockBytes, count * BlockBytes);
        Part first{0, 0};
        Part second{0, 0};
        if constexpr (BlockBytes == 8)
            hn::LoadInterleaved2(IntTag(), words.data(), first.low.raw, first.high.raw);
        else
            hn::LoadInterleaved4(IntTag(), words.data(), first.low.raw, first.high.raw, second.low.raw,
                                 second.high.raw);
        const Mask isOther = Others::among(first, second);
        if ((!isOther).any()) {
            const Texels t = Paint(first, second);
            for (size_t y = 0; y < 4; ++y) {
                hn::StoreInterleaved4(t[4 * y].raw, t[4 * y + 1].raw, t[4 * y + 2].raw, t[4 * y + 3].raw, IntTag(),
                                      words.data());
                copyUpTo<sizeof words>(out.texels + y * out.stride + x * 4, words.data(), count * 4 * sizeof(Rgba));
            }
        }
        Int(isOther).storeAt(words.data());
        for (size_t lane = 0; isOther.any() && lane < count; ++lane) {
            if (words[lane] != 0)
                storeBlockTexels(Others::decode(blocks + (x + lane) * BlockBytes), out.texels + (x + lane) * 4,
                                 out.stride);
        }
    }
}

template <RowFormat Format>
HWY_FLATTEN void decodeWordRow(const uint8_t* source, size_t across, TexelStrip out) {
    std::array<uint16_t, kLanes> words{};
    std::array<int32_t, kLanes> texels;
    for (size_t x = 0; x < across; x += kLanes) {
        const size_t count = std::min(kLanes, across - x);
        copyUpTo<sizeof words>(words.data(), source + 2 * x, 2 * count);
        const Int word = hn::PromoteTo(IntTag(), hn::LoadU(hn::Rebind<uint16_t, IntTag>(), words.data()));
        const Color color = colorOf565(word);
        const Int nibbles = word >> 12 | (word & 0xF00) | (word & 0xF0) << 12 | (word & 15) << 24;
        (Format == RowFormat::Rgba4444
             ? nibbles | nibbles << 4
             : opaque(Format == RowFormat::Rgb565 ? color : Color{color[2], color[1], color[0]}))
            .storeAt(texels.data());
        copyUpTo<sizeof texels>(out.texels + x, texels.data(), count * sizeof(Rgba));
    }
}

} // namespace

void decodeVectorRows(RowFormat format, const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    // In the order of `RowFormat`.
    static constexpr std::array kDecoders = {
        decodeBlockRow<8, colorsOnly<bc1Alone<255>>>,
        decodeBlockRow<8, colorsOnly<bc1Alone<0>>>,
        decodeBlockRow<16, alphaAndColors<explicitValues, bc1BesideAlpha>>,
        decodeBlockRow<16, alphaAndColors<bc4Values, bc1BesideAlpha>>,
        decodeBlockRow<8, redAndGreen<bc4Values, false>>,
        decodeBlockRow<16, redAndGreen<bc4Values, true>>,
        decodeBlockRow<16, bc7Mode5, OtherBc7>,
        decodeBlockRow<8, colorsOnly<etc1Colors>, OtherEtc>,
        decodeBlockRow<16, alphaAndColors<eacValues<false>, etc1Colors>, OtherEtcWithAlpha>,
        decodeBlockRow<8, redAndGreen<eacValues<true>, false>>,
        decodeBlockRow<16, redAndGreen<eacValues<true>, true>>,
        decodeBlockRow<8, colorsOnly<atcColors>>,
        decodeBlockRow<16, alphaAndColors<explicitValues, atcColors>>,
        decodeBlockRow<16, alphaAndColors<bc4Values, atcColors>>,
        decodeWordRow<RowFormat::Rgb565>,
        decodeWordRow<RowFormat::Bgr565>,
        decodeWordRow<RowFormat::Rgba4444>,
    };
    for (uint32_t row = blockRows.first; row < blockRows.end();
         ++row, out.texels += blocks.format->blockHeight * out.stride)
        kDecoders[static_cast<size_t>(format)](blocks.blockRow(row), blocks.blocksAcross(), out);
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
