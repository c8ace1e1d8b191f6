#pragma once

#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kRgba32Format;

/// An image seen as blocks of `kRgba32Format`, sharing its texels.
[[nodiscard]] BlockImage asBlocks(std::shared_ptr<const Image> image);

} // namespace texscope
