#pragma once

#include "transcode/strip.h"

namespace texscope {

[[nodiscard]] Tile texelsOf(const Etc1sBlocks& blocks);

void toRgba32(const etc1s::Surface& surface, const Strip& strip);
void toRgba32(const uastc::Surface& surface, const Strip& strip);

} // namespace texscope
