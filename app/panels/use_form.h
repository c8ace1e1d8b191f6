#pragma once

class QWidget;

namespace texscope {

class TargetResults;

/// Shows the use that formats are scored for, and lets the user change it.
[[nodiscard]] QWidget* makeUseForm(TargetResults& targets);

} // namespace texscope
