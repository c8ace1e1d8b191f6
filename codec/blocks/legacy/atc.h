#pragma once

#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kAtcRgbFormat;
extern const BlockFormat kAtcExplicitAlphaFormat;
extern const BlockFormat kAtcRgbaFormat; ///< A BC4 block of alpha, then the colour block.

/// Like BC1, but the first colour is 555 and the codes count along the line.
namespace atc {

[[nodiscard]] constexpr uint32_t pack555(uint32_t red, uint32_t green, uint32_t blue) {
    return red << 10 | green << 5 | blue;
}

/// The values of the four codes. PVRTC's steps are the same.
[[nodiscard]] constexpr std::array<int, 4> steps(int first, int second) {
    return {first, (5 * first + 3 * second) / 8, (3 * first + 5 * second) / 8, second};
}

} // namespace atc
} // namespace texscope
