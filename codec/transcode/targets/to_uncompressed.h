#pragma once

#include "transcode/strip.h"

namespace texscope {

/// The decoded texels. Alpha is the green of the alpha slice, or 255 without one.
[[nodiscard]] BlockTexels texelsOf(const Etc1sBlocks& blocks);

} // namespace texscope
