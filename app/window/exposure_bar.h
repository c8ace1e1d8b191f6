#pragma once

class QMenu;
class QWidget;

namespace texscope {

class Workspace;

/// The exposure and the tone map, shown while the surface is HDR. Their commands go into `menu`.
[[nodiscard]] QWidget* makeExposureBar(Workspace& workspace, QMenu& menu);

} // namespace texscope
