#pragma once

#include "transcode/strip.h"

namespace texscope {

/// Serves both BC7 targets, whose rows are in to_bc7_from_etc1s.cpp.
void toBc7(const uastc::PackedSurface& surface, const Strip& strip);

} // namespace texscope
