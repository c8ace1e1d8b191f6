#pragma once

#include "core/bytes.h"

namespace texscope {

/// One Zstandard frame.
[[nodiscard]] ByteBuffer compressZstandard(Bytes input, int level);

} // namespace texscope
