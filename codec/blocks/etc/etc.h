// ETC1 (chapter "ETC1 Compressed Texture Image Formats") and the colour block of ETC2 (section "Format RGB ETC2").
//
//     Bytes 0 to 2   red, green and blue of two base colours, one for each half of the block
//     Byte  3        from its top bit: an intensity table for each half, the differential bit and the flip bit
//     Bytes 4 and 5  the high bit of each texel's stored selector, column by column from the lowest bit of byte 5
//     Bytes 6 and 7  the low bits, in the same order
//
// A colour byte holds two values of four bits or, with the differential bit, one of five bits and a signed difference
// of three. A selector chooses what the half's intensity table adds to all three channels of its base colour.
//
// A difference that leaves the range 0 to 31 is illegal in ETC1. ETC2 uses it to mark three further modes, which lay
// the other bits out anew: T if it happens in red, else H if in green, else planar if in blue.

#pragma once

#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kEtc1Format;
extern const BlockFormat kEtc2RgbFormat;
extern const BlockFormat kEtc2PunchThroughFormat;

/// A block is passed as the little-endian word of its eight bytes.
namespace etc {

/// What each intensity table adds to the base colour, by selector: from darkest to brightest.
inline constexpr std::array<std::array<int, 4>, 8> kModifiers = {{{-8, -2, 2, 8},
                                                                  {-17, -5, 5, 17},
                                                                  {-29, -9, 9, 29},
                                                                  {-42, -13, 13, 42},
                                                                  {-60, -18, 18, 60},
                                                                  {-80, -24, 24, 80},
                                                                  {-106, -33, 33, 106},
                                                                  {-183, -47, 47, 183}}};

/// The stored form of each selector.
inline constexpr std::array<uint8_t, 4> kStoredSelectors = {3, 2, 0, 1};
/// The modifiers in one row, for vector code.
inline constexpr auto kFlatModifiers = std::bit_cast<std::array<int32_t, 32>>(kModifiers);

using Color = std::array<uint8_t, 3>;

/// The colours of an ETC1 block: everything but the texels' selectors.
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

/// A half's four colours by selector, from a base colour of `bits` bits.
[[nodiscard]] constexpr std::array<Rgba, 4> shades(Color base, unsigned bits, unsigned table) {
    const Color wide = {widen(base[0], bits), widen(base[1], bits), widen(base[2], bits)};
    const auto& by = kModifiers[table];
    return {shifted(wide, by[0]), shifted(wide, by[1]), shifted(wide, by[2]), shifted(wide, by[3])};
}

/// The first and the last four bytes of a block, in place, to be joined with `|`.
[[nodiscard]] uint64_t packColors(const Halves& halves);
[[nodiscard]] uint64_t packSelectors(const BlockValues& selectors);

/// The colours of an ETC1S block: differential, not flipped, and the same in both halves.
[[nodiscard]] inline uint64_t packUniformColors(Color base, uint8_t table) {
    return packColors({.base = {base, base}, .table = {table, table}, .differential = true, .flipped = false});
}

inline constexpr uint64_t kFlipBit = uint64_t{1} << 24;
inline constexpr uint64_t kDifferentialBit = uint64_t{1} << 25;

[[nodiscard]] constexpr uint8_t tableOf(uint64_t block, unsigned half) {
    return static_cast<uint8_t>(bitsOf(block, 29 - 3 * half, 3));
}

/// A channel of the first base colour of a differential block.
[[nodiscard]] constexpr uint8_t differentialBaseOf(uint64_t block, unsigned channel) {
    return static_cast<uint8_t>(bitsOf(block, 8 * channel + 3, 5));
}

/// Decodes ETC2, of which every valid ETC1 block is a case.
[[nodiscard]] BlockTexels decode(uint64_t block);

BlockFields describeBlock(const BlockFormat& format, Bytes bytes);

} // namespace etc
} // namespace texscope
