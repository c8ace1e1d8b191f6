// XUBC7, Basis Universal's supercompressed BC7. docs/xubc7.md specifies it.
#pragma once

#include "payload/block_stream.h"

namespace texscope {

/// Decodes a slice to BC7 blocks. Each stripe that decodes to its end is one whole `BlockRun`.
extern const BlockStreamCodec kXubc7Codec;

} // namespace texscope
