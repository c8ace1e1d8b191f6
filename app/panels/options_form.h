#pragma once

class QWidget;

namespace texscope {

class TargetResults;

/// The controls for the transcoder's options.
[[nodiscard]] QWidget* makeOptionsForm(TargetResults& targets);

} // namespace texscope
