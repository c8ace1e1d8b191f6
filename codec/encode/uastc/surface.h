#pragma once

#include "core/result.h"
#include "fitting/metric.h"

namespace texscope::uastc {

struct Settings {
    Metric metric;
    /// The error, in texels one step of grey off, that one bit after Zstandard is worth.
    float bitPrice;
    bool isDraft;
};

Result<ByteBuffer> encodeSurface(const Image& image, const Settings& settings, Progress& progress);

} // namespace texscope::uastc
