#pragma once

#include "blocks/block_bits.h"

namespace texscope::models {

/// An ASTC block of 4×4. `highQuality` counts only for a block whose partition ASTC lacks.
[[nodiscard]] Bits128 astcFromBc7(Bits128 bits, bool highQuality);

} // namespace texscope::models
