#pragma once

#include "blocks/block_format.h"

/// ASTC in general, through libastcenc.
namespace texscope::astc {

BlockFields describeBlock(const BlockFormat& format, Bytes block);

} // namespace texscope::astc
