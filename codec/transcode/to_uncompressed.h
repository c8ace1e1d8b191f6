#pragma once

#include "transcode/strip.h"

namespace texscope {

[[nodiscard]] Tile texelsOf(const Etc1sBlocks& blocks);

} // namespace texscope
