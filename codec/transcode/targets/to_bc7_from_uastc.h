#pragma once

#include "transcode/strip.h"

namespace texscope {

void toBc7(const uastc::PackedSurface& surface, const Strip& strip);

} // namespace texscope
