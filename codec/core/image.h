#pragma once

#include "core/grid.h"

#include <array>

namespace texscope {

/// Red, green, blue and alpha, in memory order.
using Rgba = std::array<uint8_t, 4>;
inline constexpr unsigned kRed = 0, kGreen = 1, kBlue = 2, kAlpha = 3;

/// Of red, green and blue, by Rec. 709.
inline constexpr std::array<double, 3> kLumaWeights = {0.2126, 0.7152, 0.0722};

[[nodiscard]] constexpr uint8_t clampToByte(int value) {
    return static_cast<uint8_t>(value < 0 ? 0 : value > 255 ? 255 : value);
}

/// Widens a value of `from` bits to `to` bits by repeating its bits.
[[nodiscard]] constexpr uint8_t widen(uint32_t value, unsigned from, unsigned to = 8) {
    uint32_t result = value << (to - from);
    for (unsigned filled = from; filled < to; filled *= 2)
        result |= result >> filled;
    return static_cast<uint8_t>(result);
}

/// The nearest of the values 0 to `largest` to an 8-bit value, on the same scale.
[[nodiscard]] constexpr uint8_t narrow(uint32_t value, uint32_t largest) {
    return static_cast<uint8_t>((value * largest + 127) / 255);
}

/// Rounds as Basis Universal does, which `lround` would not match just below a half.
[[nodiscard]] inline int roundHalfUp(float value) {
    return static_cast<int>(value + 0.5F); // NOLINT(bugprone-incorrect-roundings)
}

/// `narrow` for a value that is not whole, and may lie outside a byte's range.
[[nodiscard]] inline uint8_t narrowRounded(float value, int largest = 255) {
    const int nearest = roundHalfUp(value * static_cast<float>(largest) / 255);
    return static_cast<uint8_t>(nearest < 0 ? 0 : nearest > largest ? largest : nearest);
}

/// The nearest byte to a value from 0 to 1. Anything outside that range is clamped, and NaN becomes 0.
[[nodiscard]] constexpr uint8_t toByte(float value) {
    if (!(value > 0))
        return 0;
    const float halves = (value < 1 ? value : 1) * 510;
    return static_cast<uint8_t>(static_cast<int>(halves + 1) / 2);
}

/// The light, from 0 to 1, that each sRGB value stands for, and the inverse of that.
[[nodiscard]] const std::array<float, 256>& linearOfSrgb();
[[nodiscard]] float srgbOfLinear(float light);

using Image = Grid<Rgba>;

/// Whether any texel has alpha below 255.
[[nodiscard]] bool hasAlpha(const Image& image);

} // namespace texscope
