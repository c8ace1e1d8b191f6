#pragma once

#include "workspace/current.h"

class QMenu;
class QWidget;

namespace texscope {

/// The exposure and the tone map, shown while the surface is HDR. Their commands go into `menu`.
[[nodiscard]] QWidget* makeExposureBar(const Current<ViewState>& view, const Current<TargetResults>& targets,
                                       QMenu& menu);

} // namespace texscope
