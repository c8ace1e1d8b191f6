#pragma once

#include "workspace/current.h"

class QWidget;

namespace texscope {

/// Shows the use that formats are scored for, and lets the user change it.
[[nodiscard]] QWidget* makeUseForm(const Current<TargetResults>& targets);

} // namespace texscope
