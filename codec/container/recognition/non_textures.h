#pragma once

#include "core/result.h"

namespace texscope {

/// Says what a file is that is no texture of ours.
[[nodiscard]] Failure explainNonTexture(Bytes bytes);

/// In UTF-8, UTF-16 or UTF-32.
[[nodiscard]] bool beginsAsJsonObject(Bytes head);

} // namespace texscope
