#pragma once

#include "core/bytes.h"

namespace texscope {

/// One Zstandard frame.
[[nodiscard]] ByteBuffer compressZstandard(Bytes input, int level);

/// Plain Deflate with a zlib header.
[[nodiscard]] ByteBuffer deflated(Bytes input);

} // namespace texscope
