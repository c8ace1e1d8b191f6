#pragma once

#include "payload/etc1s/surface.h"
#include "transcode/bc7_mode5.h"

namespace texscope {

/// ETC1S has one hue a block, which shows as squares at coloured edges. Where a block's chroma differs from a
/// neighbour's, this keeps the luma of `color` and interpolates chroma between block centres.
[[nodiscard]] mode5::Color filterChroma(const etc1s::Surface& surface, uint32_t blockX, uint32_t blockY,
                                        const mode5::Color& color);

} // namespace texscope
