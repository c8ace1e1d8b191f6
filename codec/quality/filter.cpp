#include "quality/filter.h"

#include "core/assertion.h"
#include "quality/kernels.h"

#include <cmath>

namespace texscope {

Kernel gaussian(double sigma, int radius) {
    const auto bell = [sigma](int x) { return std::exp(-x * x / (2 * sigma * sigma)); };
    double sum = 0;
    for (int x = -radius; x <= radius; ++x)
        sum += bell(x);
    Kernel kernel;
    for (int x = -radius; x <= radius; ++x)
        kernel.push_back(static_cast<float>(bell(x) / sum));
    return kernel;
}

FloatPlane filtered(const FloatPlane& plane, const Kernel& across, const Kernel& down) {
    ASSERT(across.size() <= plane.width() && down.size() <= plane.height());
    FloatPlane result(plane.width() + 1 - static_cast<uint32_t>(across.size()),
                      plane.height() + 1 - static_cast<uint32_t>(down.size()));
    Buffer<float> line(plane.width());
    for (uint32_t y = 0; y < result.height(); ++y) {
        kernels::weightedSum(plane.row(y).data(), plane.width(), down, line);
        kernels::weightedSum(line.data(), 1, across, result.row(y));
    }
    return result;
}

} // namespace texscope
