#pragma once

#include "core/result.h"

namespace texscope {

/// Says what a file is that is no texture of ours.
[[nodiscard]] Failure explainStranger(Bytes bytes);

[[nodiscard]] bool beginsAsJsonObject(Bytes head);

} // namespace texscope
