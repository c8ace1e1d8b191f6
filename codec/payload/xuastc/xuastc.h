#pragma once

#include "payload/block_stream.h"

namespace texscope {

/// XUASTC LDR, whose slices decode to ASTC of any flat block size. decode.cpp has the overview.
extern const BlockStreamCodec kXuastcCodec;

} // namespace texscope
