#pragma once

#include "core/grid.h"

#include <array>

namespace texscope {

/// Red, green, blue and alpha, in memory order.
using Rgba = std::array<uint8_t, 4>;
inline constexpr unsigned kRed = 0, kGreen = 1, kBlue = 2, kAlpha = 3;

/// Rec. 709.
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
    const int level = roundHalfUp(value * static_cast<float>(largest) / 255);
    return static_cast<uint8_t>(level < 0 ? 0 : level > largest ? largest : level);
}

/// From 0 to 1; anything else, NaN too, is clamped.
[[nodiscard]] constexpr uint8_t toByte(float value) {
    return static_cast<uint8_t>(value > 0 ? static_cast<int>((value < 1 ? value : 1) * 510 + 1) / 2 : 0);
}

/// The light, from 0 to 1, that each sRGB value stands for, and the way back.
[[nodiscard]] const std::array<float, 256>& linearOfSrgb();
[[nodiscard]] float srgbOfLinear(float light);

using Image = Grid<Rgba>;

/// Whether any texel has alpha below 255.
[[nodiscard]] bool hasAlpha(const Image& image);

} // namespace texscope
