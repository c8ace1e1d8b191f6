#pragma once

#include "core/image.h"

namespace texscope {

/// Red, green, blue and alpha as a shader reads them.
using FloatTexel = std::array<float, 4>;
using FloatImage = Grid<FloatTexel>;

inline constexpr float kLargestHalf = 65504;

/// A float without a sign, with five bits of exponent above its mantissa.
[[nodiscard]] float smallFloat(uint32_t bits, unsigned mantissaBits);
[[nodiscard]] float floatOfHalf(uint16_t bits);
/// Rounds to the nearest, and a tie to the even one. Too large a value becomes infinite.
[[nodiscard]] uint16_t halfOfFloat(float value);

/// NaN becomes 0, and anything past the range of a half becomes its end.
[[nodiscard]] constexpr float finite(float value) {
    if (value >= kLargestHalf)
        return kLargestHalf;
    if (value >= -kLargestHalf)
        return value;
    // NaN fails every comparison.
    return value < 0 ? -kLargestHalf : 0;
}

/// For measures and thumbnails that need eight bits: v / (1 + v), as sRGB.
[[nodiscard]] Image toneMapped(const FloatImage& image);
/// The light that sRGB texels stand for.
[[nodiscard]] FloatImage lightOf(const Image& image);

} // namespace texscope
