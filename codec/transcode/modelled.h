#pragma once

#include "transcode/target.h"

namespace texscope {

/// Whether the blocks are only a model of Basis Universal's: about as far from the texture, but not the same bytes.
/// Whatever shows or scores them must say so.
[[nodiscard]] bool isModelled(const SymbolicSurface& surface, const Target& target);

} // namespace texscope
