#pragma once

#include "document/symbolic_surface.h"
#include "transcode/strip.h"

namespace texscope::models {

/// From XUASTC or plain ASTC.
void toBc7(const NativeSurface& surface, const Strip& strip);

} // namespace texscope::models
