#pragma once

#include "core/bytes.h"

#include <array>

namespace texscope {

/// Red, green, blue and alpha, in memory order.
using Rgba = std::array<uint8_t, 4>;
inline constexpr unsigned kRed = 0, kGreen = 1, kBlue = 2, kAlpha = 3;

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

/// Eight-bit RGBA texels, row by row from the first stored row.
class Image {
public:
    Image() = default;
    /// The texels are left unset.
    Image(uint32_t width, uint32_t height) : width_(width), height_(height), texels_(size_t{width} * height) {}

    [[nodiscard]] uint32_t width() const { return width_; }
    [[nodiscard]] uint32_t height() const { return height_; }
    [[nodiscard]] std::span<Rgba> row(uint32_t y) { return {texels_.data() + size_t{y} * width_, width_}; }
    [[nodiscard]] std::span<const Rgba> row(uint32_t y) const { return {texels_.data() + size_t{y} * width_, width_}; }
    [[nodiscard]] Bytes bytes() const { return {reinterpret_cast<const uint8_t*>(texels_.data()), texels_.size() * 4}; }
    [[nodiscard]] MutableBytes bytes() { return {reinterpret_cast<uint8_t*>(texels_.data()), texels_.size() * 4}; }

    /// Whether any texel has alpha below 255.
    [[nodiscard]] bool hasAlpha() const;
    [[nodiscard]] Image flippedVertically() const;

private:
    uint32_t width_ = 0;
    uint32_t height_ = 0;
    Buffer<Rgba> texels_;
};

} // namespace texscope
