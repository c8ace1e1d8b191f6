// EAC, the one-channel block of ETC2 (sections "Format RGBA ETC2" and "Format Unsigned R11 EAC").
//
//     Byte  0       base value
//     Byte  1       a multiplier in its upper four bits, and a table of eight modifiers in its lower four
//     Bytes 2 to 7  a stored selector of three bits for each texel, column by column from the top bit of byte 2
//
// A texel is the base plus the multiplier times the modifier that it selects. ETC2 RGBA is such a block for alpha, and
// then a colour block. R11 is one and RG11 is two, read with three more bits of precision.

#pragma once

#include "blocks/channels.h"

#include <algorithm>

namespace texscope {

extern const BlockFormat kEtc2RgbaFormat;
extern const BlockFormat kEacR11Format;
extern const BlockFormat kEacRg11Format;

/// A block is passed as the little-endian word of its eight bytes.
namespace eac {

/// The four negative modifiers of each table. The positive ones are their complements: -1 - m.
inline constexpr std::array<std::array<int, 4>, 16> kNegativeModifiers = {{{-3, -6, -9, -15},
                                                                           {-3, -7, -10, -13},
                                                                           {-2, -5, -8, -13},
                                                                           {-2, -4, -6, -13},
                                                                           {-3, -6, -8, -12},
                                                                           {-3, -7, -9, -11},
                                                                           {-4, -7, -8, -11},
                                                                           {-3, -5, -8, -11},
                                                                           {-2, -6, -8, -10},
                                                                           {-2, -5, -8, -10},
                                                                           {-2, -4, -8, -10},
                                                                           {-2, -5, -7, -10},
                                                                           {-3, -4, -7, -10},
                                                                           {-1, -2, -3, -10},
                                                                           {-4, -6, -8, -9},
                                                                           {-3, -5, -7, -9}}};

/// The same in one row, for vector stored.
inline constexpr auto kFlatNegativeModifiers = std::bit_cast<std::array<int32_t, 64>>(kNegativeModifiers);

[[nodiscard]] constexpr int modifier(unsigned table, unsigned stored) {
    return stored < 4 ? kNegativeModifiers[table][stored] : -1 - kNegativeModifiers[table][stored - 4];
}

/// The stored form of each selector, from the lowest value to the highest.
inline constexpr std::array<uint8_t, 8> kStoredSelectors = {3, 2, 1, 0, 4, 5, 6, 7};

/// The first two bytes of a block.
struct Scale {
    uint8_t base;
    uint8_t multiplier;
    uint8_t table;

    [[nodiscard]] static constexpr Scale fromBytes(uint8_t first, uint8_t second) {
        return {first, static_cast<uint8_t>(second >> 4), static_cast<uint8_t>(second & 15)};
    }
};

/// The eight-bit values by stored selector.
[[nodiscard]] constexpr std::array<uint8_t, 8> palette(Scale scale) {
    std::array<uint8_t, 8> values{};
    for (unsigned stored = 0; stored < 8; ++stored)
        values[stored] = clampToByte(scale.base + scale.multiplier * modifier(scale.table, stored));
    return values;
}

inline constexpr int kLargest11 = 2047;

/// The eleven-bit values by stored selector, as R11 and RG11 read a block. There a multiplier of zero means an eighth.
[[nodiscard]] constexpr std::array<int, 8> palette11(Scale scale) {
    std::array<int, 8> values{};
    const int base = scale.base * 8 + 4;
    const int multiplier = std::max(scale.multiplier * 8, 1);
    for (unsigned stored = 0; stored < 8; ++stored)
        values[stored] = std::clamp(base + multiplier * modifier(scale.table, stored), 0, kLargest11);
    return values;
}

/// Where a texel's stored selector stands among the 48 bits: column by column from the top bits down.
[[nodiscard]] constexpr unsigned selectorShift(unsigned texel) {
    return 45 - 3 * transposed(texel);
}

[[nodiscard]] constexpr uint8_t storedSelectorAt(uint64_t block, unsigned texel) {
    return static_cast<uint8_t>(bitsOf(byteSwap(block), selectorShift(texel), 3));
}

/// `storedSelectors` has three bits for each texel, at `selectorShift`.
[[nodiscard]] constexpr uint64_t pack(Scale scale, uint64_t storedSelectors) {
    return scale.base | uint64_t{scale.multiplier} << 12 | uint64_t{scale.table} << 8 | byteSwap(storedSelectors);
}

/// The stored selectors for `pack`.
[[nodiscard]] constexpr uint64_t packSelectors(const BlockValues& selectors) {
    uint64_t storedSelectors = 0;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        storedSelectors |= uint64_t{kStoredSelectors[selectors[texel]]} << selectorShift(texel);
    return storedSelectors;
}

/// The one table that has a modifier of zero, which it holds at stored selector 4.
inline constexpr uint8_t kFineTable = 13;

[[nodiscard]] constexpr uint64_t uniform(uint8_t value, uint8_t multiplier = 1) {
    constexpr uint64_t kAllFours = 04444'4444'4444'4444; // An octal digit is one stored selector.
    return pack({value, multiplier, kFineTable}, kAllFours);
}

/// The block with this scale and the nearest value for each texel.
[[nodiscard]] uint64_t packNearest(Scale scale, const BlockValues& values);

/// The base at which a table's modifiers sit between `smallest` and `largest` as they do around zero.
[[nodiscard]] uint8_t centeredBase(unsigned table, uint8_t smallest, uint8_t largest);

[[nodiscard]] BlockValues decodeAlpha(uint64_t block);

BlockFields describeBlock(const BlockFormat& format, Bytes bytes);

} // namespace eac
} // namespace texscope
