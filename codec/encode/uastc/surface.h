#pragma once

#include "core/result.h"
#include "fitting/metric.h"

namespace texscope::uastc {

struct Settings {
    Metric metric;
    /// The error, in multiples of `Metric::kUnit`, that one bit of the file is worth after Zstandard. At 0, every block
    /// gets its least error.
    float bitPrice;
    bool isDraft;
};

/// The blocks of an image, row by row.
Result<ByteBuffer> encodeSurface(const Image& image, const Settings& settings, Progress& progress);

} // namespace texscope::uastc
