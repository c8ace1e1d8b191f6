#pragma once

#include "quality/psnr.h"

namespace texscope {

/// An HDR value on the scale of bytes: 255 / 24 × log₂(1 + 256 |v|), with its sign. The largest half float gives 255.
[[nodiscard]] float logSteps(float value);

/// `scorePsnr` on those steps.
Result<Score> scoreLogPsnr(const BlockView& blocks, const FloatImage& reference, const Pairing& pairing,
                           Progress& progress);

} // namespace texscope
