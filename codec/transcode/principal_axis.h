#pragma once

#include "blocks/block_format.h"

namespace texscope {

/// Red, green, blue and alpha from 0 to 1.
using UnitColor = std::array<float, 4>;

/// The ends of the texels' extent along their main direction in RGBA, the more transparent one first. The direction is
/// estimated in one pass (incremental PCA): each texel pulls the estimate towards itself.
[[nodiscard]] std::array<UnitColor, 2> endsOnPrincipalAxis(const Tile& texels);

} // namespace texscope
