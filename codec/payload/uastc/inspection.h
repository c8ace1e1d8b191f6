#pragma once

#include "blocks/block_bits.h"
#include "blocks/block_format.h"
#include "payload/trace.h"
#include "payload/uastc/surface.h"

namespace texscope::uastc {

/// `offset` is where the blocks lie in the file, if they are not supercompressed.
[[nodiscard]] Trace traceOf(const PackedSurface& surface, std::optional<uint64_t> offset);

[[nodiscard]] BlockFields describeBlock(Bits128 bits);

} // namespace texscope::uastc
