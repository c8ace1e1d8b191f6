// BC1 (chapter "S3TC Compressed Texture Image Formats", sections "BC1 with no alpha" and "BC1 with alpha").
//
//     Bits  0 to 15   first endpoint, RGB565
//          16 to 31   second endpoint
//          32 to 63   a stored selector of two bits for each texel, row by row
//
// Stored selectors 0 and 1 are the endpoints. If the first endpoint is the greater as a number, 2 and 3 lie a third
// and two thirds of the way to the second. Otherwise 2 is their mean, and 3 is black or transparent.
//
// BC2 (section "BC2") is four bits of alpha for each texel, and then a BC1 block that always has four colours.
// decoding/row_decoders.cpp decodes both formats.

#pragma once

#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kBc1Format;
extern const BlockFormat kBc1RgbaFormat; ///< The fourth entry of a three-colour block is transparent.
extern const BlockFormat kBc2Format;

namespace bc1 {

/// The stored form of each selector, from the first endpoint to the second.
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

/// `storedSelectors` has two bits for each texel, row by row.
[[nodiscard]] constexpr uint64_t pack(uint32_t first, uint32_t second, uint32_t storedSelectors) {
    return first | second << 16 | uint64_t{storedSelectors} << 32;
}

BlockFields describeBlock(const BlockFormat& format, Bytes block);
/// The alpha half of BC2, which ATC has too.
BlockFields describeExplicitAlpha(const BlockFormat& format, Bytes block);

} // namespace bc1
} // namespace texscope
