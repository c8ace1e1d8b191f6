#pragma once

#include <QString>

namespace texscope {

class Workspace;

/// Says which surface the tiles show, and names every setting that changes their picture, such as
/// "Frame 2 · Red alone · Bilinear sampling". Empty while there is no surface.
[[nodiscard]] QString viewText(const Workspace& workspace);

} // namespace texscope
