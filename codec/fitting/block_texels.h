// The blocks of texels that encoders are given.
#pragma once

#include "blocks/channels.h"

namespace texscope {

inline constexpr unsigned kTexelsInHalf = 8;

/// How the two halves of an ETC block lie. Its flip bit is set for `Stacked`.
enum class HalfLayout : uint8_t { SideBySide, Stacked };
inline constexpr std::array kHalfLayouts = {HalfLayout::SideBySide, HalfLayout::Stacked};

/// ETC's differential mode stores the second half's base colour as a difference of three bits from the first's (Khronos
/// Data Format Specification, "ETC1 Compressed Texture Image Formats").
inline constexpr int kLeastEtcDifference = -4;
inline constexpr int kMostEtcDifference = 3;

/// Where a block reaches past the image, it repeats the last row and column, so that it gets no colours of its own.
[[nodiscard]] BlockTexels blockTexelsAt(const Image& image, uint32_t blockX, uint32_t blockY);

/// Copies one channel into red, green and blue, so that the code which fits colours can fit it too.
[[nodiscard]] BlockTexels greyOf(const BlockTexels& texels, unsigned channel);

/// The number in its block of texel `i` of a half.
[[nodiscard]] constexpr unsigned texelOfHalf(unsigned half, unsigned i, HalfLayout layout) {
    const unsigned stacked = half * kTexelsInHalf + i;
    return layout == HalfLayout::Stacked ? stacked : transposed(stacked);
}

/// The eight texels of one half, twice over, so that the code which fits a whole block can fit it too.
[[nodiscard]] BlockTexels halfTwice(const BlockTexels& texels, unsigned half, HalfLayout layout);

[[nodiscard]] inline bool isOpaque(const BlockTexels& texels) {
    return channelOf(texels, kAlpha) == uniformTexels(uint8_t{255});
}

} // namespace texscope
