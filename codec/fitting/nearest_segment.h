#pragma once

#include "blocks/block_format.h"

namespace texscope::fitting {

/// Red, green, blue and alpha on the scale of a byte, but neither rounded nor clamped.
using Point = std::array<double, 4>;

/// The ends of a segment that passes near all of a block's texels, by squared distance in RGBA, and reaches as far as
/// they do. They come in no particular order. The ends of a solid block are both its colour.
[[nodiscard]] std::array<Point, 2> nearestSegment(const BlockTexels& texels);

} // namespace texscope::fitting
