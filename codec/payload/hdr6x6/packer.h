#pragma once

#include "payload/hdr6x6/format.h"

namespace texscope::hdr6x6 {

/// Writes the ASTC blocks that `batch` stands for, from the start of `out`. Batches are independent of each other.
void packBatch(const StreamBits& bits, Version version, std::span<const ParsedBlock> batch, MutableBytes out);

} // namespace texscope::hdr6x6
