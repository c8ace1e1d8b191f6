#pragma once

#include "payload/block_stream.h"

namespace texscope {

/// UASTC HDR 6×6, in both versions of its stream. The blocks are ASTC of 6×6 texels, in the HDR profile.
extern const BlockStreamCodec kUastcHdr6x6Codec;

} // namespace texscope
