#pragma once

#include "transcode/strip.h"

namespace texscope {

[[nodiscard]] Tile texelsOf(const Etc1sBlocks& blocks);

void toRgba32(const etc1s::Surface& surface, const Strip& strip);
void toRgba32(const uastc::Surface& surface, const Strip& strip);
void toRgb565(const etc1s::Surface& surface, const Strip& strip);
void toRgb565(const uastc::Surface& surface, const Strip& strip);
void toBgr565(const etc1s::Surface& surface, const Strip& strip);
void toBgr565(const uastc::Surface& surface, const Strip& strip);
void toRgba4444(const etc1s::Surface& surface, const Strip& strip);
void toRgba4444(const uastc::Surface& surface, const Strip& strip);

} // namespace texscope
