#pragma once

#include "transcode/kernels/uastc_batch.h"
#include "transcode/strip.h"

namespace texscope {

/// The alpha half of an ETC2 block.
[[nodiscard]] uint64_t eacAlphaOf(const etc1s::Block& block);
/// `texels` are those of the block, which callers have already decoded.
[[nodiscard]] uint64_t eacAlphaOf(const uastc::Block& block, const BlockTexels& texels);
[[nodiscard]] kernels::Words eacAlphaOf(const UastcBatch& batch);

} // namespace texscope
