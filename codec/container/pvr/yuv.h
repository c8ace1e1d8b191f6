#pragma once

#include "blocks/block_format.h"

namespace texscope::pvr {

/// Pairs of texels with a luma each and one chroma, named by the order of their four bytes. They decode to RGB.
extern const BlockFormat kUyvyFormat;
extern const BlockFormat kYuy2Format;

} // namespace texscope::pvr
