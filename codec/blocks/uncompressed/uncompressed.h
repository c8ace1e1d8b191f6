#pragma once

#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kRgba32Format;
/// Sixteen-bit words, named from the top bits down.
extern const BlockFormat kRgb565Format;
extern const BlockFormat kBgr565Format;
extern const BlockFormat kRgba4444Format;

/// An image seen as blocks of `kRgba32Format`, sharing its texels.
[[nodiscard]] BlockImage asBlocks(std::shared_ptr<const Image> image);

[[nodiscard]] constexpr Rgba swapRedAndBlue(Rgba color) {
    return {color[kBlue], color[kGreen], color[kRed], color[kAlpha]};
}

[[nodiscard]] constexpr uint16_t nearest4444(Rgba color) {
    return static_cast<uint16_t>(narrow(color[kRed], 15) << 12 | narrow(color[kGreen], 15) << 8 |
                                 narrow(color[kBlue], 15) << 4 | narrow(color[kAlpha], 15));
}

} // namespace texscope
