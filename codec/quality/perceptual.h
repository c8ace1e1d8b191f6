#pragma once

#include "core/image.h"
#include "core/progress.h"
#include "core/result.h"

/// Scores that model the eye. Both images must have the same size. Unless `map` is null, it gets the score at each
/// texel.
namespace texscope {

inline constexpr uint32_t kSsimWindow = 11;

/// SSIM (Wang et al., 2004): 1 for identical images. Width and height must be at least `kSsimWindow`. Each image is
/// reduced to one value a texel by `weights`.
Result<double> meanSsim(const Image& image, const Image& reference, const std::array<float, 4>& weights,
                        FloatPlane* map, Progress& progress);

/// LDR FLIP (Andersson et al., 2020) at 67 pixels per degree: 0 for no visible difference, and at most 1. The images
/// are taken as sRGB, without their alpha.
Result<double> meanFlip(const Image& image, const Image& reference, FloatPlane* map, Progress& progress);

} // namespace texscope
