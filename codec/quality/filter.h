#pragma once

#include "core/grid.h"

namespace texscope {

using Kernel = std::vector<float>;

/// A bell of `2 * radius + 1` weights that add up to 1.
[[nodiscard]] Kernel gaussian(double sigma, int radius);

/// Filters along both axes. The result has only the places where the kernels fit.
[[nodiscard]] FloatPlane filtered(const FloatPlane& plane, const Kernel& across, const Kernel& down);

} // namespace texscope
