#pragma once

#include "workspace/current.h"

class QWidget;

namespace texscope {

/// The controls for the transcoder's options.
[[nodiscard]] QWidget* makeOptionsForm(const Current<TargetResults>& targets);

} // namespace texscope
