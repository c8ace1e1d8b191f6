#pragma once

#include "blocks/block_bits.h"

#include <optional>

namespace texscope {

/// Empty unless the ASTC block is one of those that UASTC HDR 4×4 allows.
[[nodiscard]] std::optional<Bits128> bc6hOfUastcHdr(Bits128 block);

} // namespace texscope
