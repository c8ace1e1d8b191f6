#pragma once

#include "core/result.h"

namespace texscope {

/// Says what a file is, if it is of no container that is read.
[[nodiscard]] Failure explainNonTexture(Bytes bytes);

/// Whether the first character that is not blank is a brace, in UTF-8, UTF-16 or UTF-32.
[[nodiscard]] bool beginsAsJsonObject(Bytes head);

} // namespace texscope
