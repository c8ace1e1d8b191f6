#pragma once

#include "quality/comparison.h"

namespace texscope {

/// The measures beyond PSNR, which need the whole decoded image.
struct Measures {
    bool ssim = false;
    bool flip = false;
    bool angle = false;
    /// The error of each block, and the histogram.
    bool survey = false;
    bool ssimMap = false;
    bool flipMap = false;

    bool operator==(const Measures&) const = default;
};

/// What was not asked for is empty, and so is SSIM where its window does not fit.
struct Appraisal {
    std::optional<double> ssim;
    std::optional<double> flip;
    /// The angle between the normals, in degrees. It is set only if X and Y are both compared.
    std::optional<double> meanAngle;
    std::optional<double> largestAngle;

    FloatPlane blockErrors; ///< The mean squared error of each block.
    /// How many texels have each value as their largest error.
    std::vector<uint64_t> histogram;
    FloatPlane ssimMap;
    FloatPlane flipMap;
};

/// `channels` are the comparison's, and `block` is the size that errors are summed over.
Result<Appraisal> appraise(const TranscodedSurface& transcoded, const ChannelMap& channels, const Reference& reference,
                           Extent block, const Measures& measures, Progress& progress);

} // namespace texscope
