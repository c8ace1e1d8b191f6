// ATC. Its block has no published specification; docs/fidelity.md says what the decoder is checked against.
//
//     Bits  0 to 14   first endpoint, RGB555
//          15         mode
//          16 to 31   second endpoint, RGB565
//          32 to 63   a selector of two bits for each texel, row by row
//
// In mode 0 the four colours lie at 0, 3, 5 and 8 eighths of the way from the first endpoint to the second. In mode 1
// they are black, the first less a quarter of the second, the first, and the second. The formats with alpha put BC2's
// or BC3's alpha before this block. decoding/row_decoders.cpp decodes all three.

#pragma once

#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kAtcRgbFormat;
extern const BlockFormat kAtcExplicitAlphaFormat;
extern const BlockFormat kAtcRgbaFormat; ///< A BC4 block of alpha, then the colour block.

namespace atc {

[[nodiscard]] constexpr uint32_t pack555(uint32_t red, uint32_t green, uint32_t blue) {
    return red << 10 | green << 5 | blue;
}

/// One channel's value for each selector, in mode 0. PVRTC's are the same.
[[nodiscard]] constexpr std::array<int, 4> line(int first, int second) {
    return {first, (5 * first + 3 * second) / 8, (3 * first + 5 * second) / 8, second};
}

} // namespace atc
} // namespace texscope
