#pragma once

#include "core/float_image.h"
#include "io/files/destination.h"

namespace texscope {

/// As 32-bit floats, without loss.
Status writeExr(const Destination& destination, const FloatImage& image);

} // namespace texscope
