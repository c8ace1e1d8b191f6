#pragma once

#include "core/float_image.h"
#include "core/image.h"
#include "core/progress.h"
#include "core/result.h"

namespace texscope {

struct ResampleOptions {
    bool isSrgb = false;       ///< Colour is then filtered in linear light.
    bool wraps = false;        ///< Otherwise the edge is repeated.
    bool renormalizes = false; ///< Red, green and blue are a vector, which keeps unit length.
};

/// Scales down with a Kaiser-windowed sinc of three lobes, the usual filter for mips.
Result<Image> scaleDown(const Image& image, Extent extent, const ResampleOptions& options, Progress& progress);

/// The same for light.
Result<FloatImage> scaleDown(const FloatImage& image, Extent extent, const ResampleOptions& options,
                             Progress& progress);

} // namespace texscope
