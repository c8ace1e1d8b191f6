#pragma once

#include "transcode/strip.h"

namespace texscope {

[[nodiscard]] BlockTexels texelsOf(const Etc1sBlocks& blocks);

} // namespace texscope
