#pragma once

#include "quality/psnr.h"

namespace texscope {

/// An HDR value on the scale of bytes: 255 / 24 × log₂(1 + 256 |v|), with its sign. The largest half float gives 255.
[[nodiscard]] float onLogScale(float value);

/// The same as `scorePsnr`, on that scale and without alpha.
Result<Score> scoreLogPsnr(const BlockView& blocks, const FloatImage& reference, const Pairing& pairing,
                           Progress& progress);

} // namespace texscope
