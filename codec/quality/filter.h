#pragma once

#include "core/grid.h"

namespace texscope {

using Kernel = std::vector<float>;

/// A Gaussian of `2 * radius + 1` weights that add up to 1.
[[nodiscard]] Kernel gaussian(double sigma, int radius);

/// Applies a separable filter. The result has only the positions at which both kernels fit, and there must be some.
[[nodiscard]] FloatPlane filtered(const FloatPlane& plane, const Kernel& across, const Kernel& down);

} // namespace texscope
