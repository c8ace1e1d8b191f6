#pragma once

#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kBc1Format;
extern const BlockFormat kBc1RgbaFormat; ///< The fourth entry of a three-colour block is transparent.
extern const BlockFormat kBc2Format;

namespace bc1 {

/// The stored code of each step along the line from the first colour to the second.
inline constexpr std::array<uint8_t, 4> kStoredSelectors = {0, 2, 3, 1};

[[nodiscard]] constexpr uint32_t pack565(uint32_t red, uint32_t green, uint32_t blue) {
    return red << 11 | green << 5 | blue;
}

[[nodiscard]] constexpr uint32_t nearest565(Rgba color) {
    return pack565(narrow(color[kRed], 31), narrow(color[kGreen], 63), narrow(color[kBlue], 31));
}

[[nodiscard]] constexpr Rgba unpack565(uint32_t color) {
    return {widen(bitsOf(color, 11, 5), 5), widen(bitsOf(color, 5, 6), 6), widen(bitsOf(color, 0, 5), 5), 255};
}

/// A third of the way from `near` to `far`, truncated as Basis Universal does it. GPUs round in their own ways.
[[nodiscard]] constexpr uint8_t third(uint32_t near, uint32_t far) {
    return static_cast<uint8_t>((2 * near + far) / 3);
}

/// The four colours from `first` to `second`, in order along the line.
[[nodiscard]] constexpr std::array<Rgba, 4> line(uint32_t first, uint32_t second) {
    const Rgba a = unpack565(first);
    const Rgba b = unpack565(second);
    return {a, Rgba{third(a[0], b[0]), third(a[1], b[1]), third(a[2], b[2]), 255},
            Rgba{third(b[0], a[0]), third(b[1], a[1]), third(b[2], a[2]), 255}, b};
}

/// `codes` has two bits for each texel, row by row.
[[nodiscard]] constexpr uint64_t pack(uint32_t first, uint32_t second, uint32_t codes) {
    return first | second << 16 | uint64_t{codes} << 32;
}

} // namespace bc1
} // namespace texscope
