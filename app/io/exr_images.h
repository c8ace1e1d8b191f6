#pragma once

#include "core/float_image.h"
#include "io/destination.h"

namespace texscope {

[[nodiscard]] bool isExr(const QString& path);

/// The data window of the first part, from R, G, B and A, or from Y.
Result<FloatImage> readExr(const QString& path);
/// As 32-bit floats, without loss.
Status writeExr(const Destination& destination, const FloatImage& image);

} // namespace texscope
