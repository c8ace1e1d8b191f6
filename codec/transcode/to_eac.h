#pragma once

#include "transcode/strip.h"
#include "transcode/uastc_batch.h"

namespace texscope {

/// The alpha half of an ETC2 block.
[[nodiscard]] uint64_t eacAlphaOf(const etc1s::Block& block);
[[nodiscard]] uint64_t eacAlphaOf(const uastc::Block& block, const Tile& texels);
[[nodiscard]] kernels::Words eacAlphaOf(const UastcBatch& batch);

} // namespace texscope
