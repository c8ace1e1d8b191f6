#pragma once

#include "transcode/strip.h"

namespace texscope {

/// With the chroma filter that Basis Universal applies by default.
void toBc7(const etc1s::Surface& surface, const Strip& strip);
void toBc7Unfiltered(const etc1s::Surface& surface, const Strip& strip);
void toBc7(const uastc::Surface& surface, const Strip& strip);

} // namespace texscope
