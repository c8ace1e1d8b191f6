#pragma once

#include "blocks/channels.h"

#include <algorithm>

namespace texscope {

extern const BlockFormat kEtc2RgbaFormat;
extern const BlockFormat kEacR11Format;
extern const BlockFormat kEacRg11Format;

/// The one-channel block of ETC2. A block is passed as the little-endian word of its eight bytes.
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

inline constexpr auto kFlatNegativeModifiers = std::bit_cast<std::array<int32_t, 64>>(kNegativeModifiers);

[[nodiscard]] constexpr int modifier(unsigned table, unsigned code) {
    return code < 4 ? kNegativeModifiers[table][code] : -1 - kNegativeModifiers[table][code - 4];
}

/// The stored code of each step from the lowest value to the highest.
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

/// The eight-bit values by code.
[[nodiscard]] constexpr std::array<uint8_t, 8> palette(Scale scale) {
    std::array<uint8_t, 8> values{};
    for (unsigned code = 0; code < 8; ++code)
        values[code] = clampToByte(scale.base + scale.multiplier * modifier(scale.table, code));
    return values;
}

inline constexpr int kLargest11 = 2047;

/// The eleven-bit values by code, as R11 and RG11 read a block. There a multiplier of zero means an eighth.
[[nodiscard]] constexpr std::array<int, 8> palette11(Scale scale) {
    std::array<int, 8> values{};
    for (unsigned code = 0; code < 8; ++code)
        values[code] = std::clamp(scale.base * 8 + 4 + std::max(scale.multiplier * 8, 1) * modifier(scale.table, code),
                                  0, kLargest11);
    return values;
}

/// Where a texel's code stands among the 48 bits: column by column from the top bits down.
[[nodiscard]] constexpr unsigned selectorShift(unsigned texel) {
    return 45 - 3 * transposed(texel);
}

/// `codes` has three bits for each texel, at `selectorShift`.
[[nodiscard]] constexpr uint64_t pack(Scale scale, uint64_t codes) {
    return scale.base | uint64_t{scale.multiplier} << 12 | uint64_t{scale.table} << 8 | byteSwap(codes);
}

/// The codes for `pack`, from each texel's step.
[[nodiscard]] constexpr uint64_t packSelectors(const BlockValues& steps) {
    uint64_t codes = 0;
    for (unsigned i = 0; i < 16; ++i)
        codes |= uint64_t{kStoredSelectors[steps[i]]} << selectorShift(i);
    return codes;
}

/// The one table that has a modifier of zero, which it holds at code 4.
inline constexpr uint8_t kFineTable = 13;

[[nodiscard]] constexpr uint64_t uniform(uint8_t value, uint8_t multiplier = 1) {
    return pack({value, multiplier, kFineTable}, 04444444444444444);
}

/// The block with this scale and the nearest code for each texel.
[[nodiscard]] uint64_t packNearest(Scale scale, const BlockValues& values);

/// The base at which a table's modifiers sit between `smallest` and `largest` as they do around zero.
[[nodiscard]] uint8_t centeredBase(unsigned table, uint8_t smallest, uint8_t largest);

[[nodiscard]] BlockValues decodeAlpha(uint64_t block);

} // namespace eac
} // namespace texscope
