#pragma once

#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kEtc1Format;
extern const BlockFormat kEtc2RgbFormat;
extern const BlockFormat kEtc2PunchThroughFormat;

/// ETC1 and the ETC2 colour block that extends it. A block is passed as the little-endian word of its eight bytes.
namespace etc {

/// What each intensity table adds to the base colour, from darkest to brightest. That order numbers the steps.
inline constexpr std::array<std::array<int, 4>, 8> kModifiers = {{{-8, -2, 2, 8},
                                                                  {-17, -5, 5, 17},
                                                                  {-29, -9, 9, 29},
                                                                  {-42, -13, 13, 42},
                                                                  {-60, -18, 18, 60},
                                                                  {-80, -24, 24, 80},
                                                                  {-106, -33, 33, 106},
                                                                  {-183, -47, 47, 183}}};

inline constexpr std::array<uint8_t, 4> kStoredSelectors = {3, 2, 0, 1};
inline constexpr auto kFlatModifiers = std::bit_cast<std::array<int32_t, 32>>(kModifiers);

using Color = std::array<uint8_t, 3>;

/// The colours of an ETC1 block: everything but the texels' codes.
struct Halves {
    std::array<Color, 2> base; ///< Five bits if differential, the second within -4 to 3 of the first; else four.
    std::array<uint8_t, 2> table;
    bool differential;
    bool flipped; ///< The halves lie one above the other, not side by side.
};

[[nodiscard]] constexpr unsigned halfOf(unsigned texel, bool flipped) {
    return flipped ? texel >> 3 : texel >> 1 & 1;
}

[[nodiscard]] constexpr Rgba shifted(Color color, int by) {
    return {clampToByte(color[0] + by), clampToByte(color[1] + by), clampToByte(color[2] + by), 255};
}

/// A half's four colours by step, from a base colour of `bits` bits.
[[nodiscard]] constexpr std::array<Rgba, 4> shades(Color base, unsigned bits, unsigned table) {
    const Color wide = {widen(base[0], bits), widen(base[1], bits), widen(base[2], bits)};
    const auto& by = kModifiers[table];
    return {shifted(wide, by[0]), shifted(wide, by[1]), shifted(wide, by[2]), shifted(wide, by[3])};
}

/// The first and the last four bytes of a block, in place, to be joined with `|`.
[[nodiscard]] uint64_t packColors(const Halves& halves);
[[nodiscard]] uint64_t packSelectors(const BlockValues& steps);

inline constexpr uint64_t kFlipBit = uint64_t{1} << 24;

/// Decodes ETC2, of which every valid ETC1 block is a case.
[[nodiscard]] BlockTexels decode(uint64_t block);

} // namespace etc
} // namespace texscope
