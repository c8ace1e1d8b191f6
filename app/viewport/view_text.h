#pragma once

#include "workspace/display.h"

#include <QString>

namespace texscope {

struct PreparedSurface;

/// Says which surface the tiles show, and names every setting that changes their picture, such as
/// "Frame 2 · Red alone · Bilinear sampling".
[[nodiscard]] QString viewText(const PreparedSurface& surface, SurfaceLayout surfaceLayout, const Display& display);

} // namespace texscope
