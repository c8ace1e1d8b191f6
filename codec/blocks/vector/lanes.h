// Highway's vectors as numbers, with one lane for each block. It is included once for each instruction set, after
// <hwy/highway.h>. Floats are never fused, so every instruction set gives the same bits.
#if defined(TEXSCOPE_LANES_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TEXSCOPE_LANES_H
#undef TEXSCOPE_LANES_H
#else
#define TEXSCOPE_LANES_H
#endif

#include "blocks/vector/batch.h"

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace texscope::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using IntTag = hn::CappedTag<int32_t, kBatch>;
using FloatTag = hn::RebindToFloat<IntTag>;
inline constexpr size_t kLanes = hn::MaxLanes(IntTag());

struct Mask {
    hn::Mask<IntTag> raw;
    [[nodiscard]] HWY_INLINE bool any() const { return !hn::AllFalse(IntTag(), raw); }
};

struct Int {
    Int() = default;
    HWY_INLINE Int(hn::Vec<IntTag> vector) : raw(vector) {}
    HWY_INLINE Int(int32_t value) : raw(hn::Set(IntTag(), value)) {}
    /// 1 or 0.
    HWY_INLINE explicit Int(Mask mask) : raw(hn::IfThenElseZero(mask.raw, hn::Set(IntTag(), 1))) {}
    [[nodiscard]] static HWY_INLINE Int at(const int32_t* place) { return hn::LoadU(IntTag(), place); }
    HWY_INLINE void storeAt(int32_t* place) const { hn::StoreU(raw, IntTag(), place); }

    hn::Vec<IntTag> raw;
};

struct Float {
    Float() = default;
    HWY_INLINE Float(hn::Vec<FloatTag> vector) : raw(vector) {}
    HWY_INLINE Float(float value) : raw(hn::Set(FloatTag(), value)) {}
    HWY_INLINE explicit Float(Int whole) : raw(hn::ConvertTo(FloatTag(), whole.raw)) {}
    [[nodiscard]] HWY_INLINE Int truncated() const { return hn::ConvertTo(IntTag(), raw); }

    hn::Vec<FloatTag> raw;
};

// clang-format off
HWY_INLINE Mask operator&(Mask a, Mask b) { return {hn::And(a.raw, b.raw)}; }
HWY_INLINE Mask operator|(Mask a, Mask b) { return {hn::Or(a.raw, b.raw)}; }
HWY_INLINE Mask operator!(Mask a) { return {hn::Not(a.raw)}; }

HWY_INLINE Int operator+(Int a, Int b) { return hn::Add(a.raw, b.raw); }
HWY_INLINE Int operator-(Int a, Int b) { return hn::Sub(a.raw, b.raw); }
HWY_INLINE Int operator*(Int a, Int b) { return hn::Mul(a.raw, b.raw); }
HWY_INLINE Int operator&(Int a, Int b) { return hn::And(a.raw, b.raw); }
HWY_INLINE Int operator|(Int a, Int b) { return hn::Or(a.raw, b.raw); }
HWY_INLINE Int operator<<(Int a, unsigned bits) { return hn::ShiftLeftSame(a.raw, static_cast<int>(bits)); }
HWY_INLINE Int operator>>(Int a, unsigned bits) { return hn::ShiftRightSame(a.raw, static_cast<int>(bits)); }
HWY_INLINE Mask operator==(Int a, Int b) { return {hn::Eq(a.raw, b.raw)}; }
HWY_INLINE Mask operator<(Int a, Int b) { return {hn::Lt(a.raw, b.raw)}; }
HWY_INLINE Mask operator>(Int a, Int b) { return b < a; }
HWY_INLINE Mask operator>=(Int a, Int b) { return !(a < b); }
HWY_INLINE Int min(Int a, Int b) { return hn::Min(a.raw, b.raw); }
HWY_INLINE Int max(Int a, Int b) { return hn::Max(a.raw, b.raw); }
HWY_INLINE Int abs(Int a) { return hn::Abs(a.raw); }
HWY_INLINE Int pick(Mask holds, Int yes, Int no) { return hn::IfThenElse(holds.raw, yes.raw, no.raw); }

HWY_INLINE Float operator+(Float a, Float b) { return hn::Add(a.raw, b.raw); }
HWY_INLINE Float operator-(Float a, Float b) { return hn::Sub(a.raw, b.raw); }
HWY_INLINE Float operator*(Float a, Float b) { return hn::Mul(a.raw, b.raw); }
HWY_INLINE Float operator/(Float a, Float b) { return hn::Div(a.raw, b.raw); }
HWY_INLINE Mask operator<(Float a, Float b) { return {hn::RebindMask(IntTag(), hn::Lt(a.raw, b.raw))}; }
HWY_INLINE Float min(Float a, Float b) { return hn::Min(a.raw, b.raw); }
HWY_INLINE Float max(Float a, Float b) { return hn::Max(a.raw, b.raw); }
HWY_INLINE Float abs(Float a) { return hn::Abs(a.raw); }

HWY_INLINE Int clamp(Int value, Int lowest, Int highest) { return min(max(value, lowest), highest); }
HWY_INLINE Int field(Int word, unsigned first, unsigned count) { return word >> first & ((1 << count) - 1); }
HWY_INLINE Mask hasBit(Int word, unsigned bit) { return {hn::TestBit(word.raw, (Int(1) << bit).raw)}; }
HWY_INLINE Int gather(const int32_t* table, Int index) { return hn::GatherIndex(IntTag(), table, index.raw); }
/// From four bits or more to eight.
HWY_INLINE Int widened(Int value, unsigned bits) { return value << (8 - bits) | value >> (2 * bits - 8); }
/// Rounded down. Both are small and not negative, so the float is exact enough.
HWY_INLINE Int quotient(Int dividend, Int divisor) { return (Float(dividend) / Float(divisor)).truncated(); }
/// Rounded down, for up to three times 255. The factor is 65536 / 3, rounded up.
HWY_INLINE Int thirdOf(Int value) { return value * 21846 >> 16; }
// clang-format on

using Color = std::array<Int, 3>;
/// A number for each texel, row by row.
using Texels = std::array<Int, 16>;

/// The texel as one word, with an alpha of 255.
HWY_INLINE Int opaque(const Color& color) {
    return color[0] | color[1] << 8 | color[2] << 16 | Int(255) << 24;
}
HWY_INLINE Color colorOf(Int texel) {
    return {texel & 255, field(texel, 8, 8), field(texel, 16, 8)};
}
HWY_INLINE Color colorOf565(Int word) {
    return {widened(field(word, 11, 5), 5), widened(field(word, 5, 6), 6), widened(word & 31, 5)};
}

HWY_INLINE Texels texelsOf(const TexelBatch& batch, size_t lane) {
    Texels texels;
    for (size_t i = 0; i < 16; ++i)
        texels[i] = Int::at(&batch.texels[i][lane]);
    return texels;
}

/// The entry that the two bits from `first` on name.
HWY_INLINE Int pickOfFour(const Int* entries, Int selectors, unsigned first) {
    const Mask isOdd = hasBit(selectors, first);
    return pick(hasBit(selectors, first + 1), pick(isOdd, entries[3], entries[2]), pick(isOdd, entries[1], entries[0]));
}

/// BC7's colour for a selector of two bits, whose weights are 0, 21, 43 and 64.
HWY_INLINE Int bc7Blend(Int first, Int second, unsigned selector) {
    const auto weight = static_cast<int>((selector * 64 + 1) / 3);
    return (first * 64 + (second - first) * weight + 32) >> 6;
}

} // namespace texscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
