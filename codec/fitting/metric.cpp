#include "fitting/metric.h"

#include <cmath>

namespace texscope {

/// The error is `plain` times the mean square of red, green and blue, and the rest times the square of luma. The rows
/// are the square root of that form.
Metric::Metric(ErrorKind kind) {
    const double plain = kind == ErrorKind::Linear ? 1 : 0.6;

    constexpr double kLumaSquared =
        kLumaWeights[0] * kLumaWeights[0] + kLumaWeights[1] * kLumaWeights[1] + kLumaWeights[2] * kLumaWeights[2];
    const double across = std::sqrt(plain / 3);
    const double along = std::sqrt(plain / 3 + (1 - plain) * kLumaSquared) - across;
    for (unsigned r = 0; r < 3; ++r) {
        for (unsigned c = 0; c < 3; ++c)
            rows[r][c] = static_cast<float>(
                std::round(8 * 64 *
                           ((r == c ? across : 0) + along * kLumaWeights[r] * kLumaWeights[c] / kLumaSquared)) /
                64);
    }
}

Palette::Palette(const Shades& shades, unsigned count, const Metric& metric) : steps(count) {
    for (unsigned step = 0; step < count; ++step) {
        Metric::Point point = metric.map(shades[step]);
        for (float& value : point)
            value = static_cast<float>(static_cast<int>(value));
        terms[step] = {-2 * point[0], -2 * point[1], -2 * point[2], squaredDistance(point, {})};
    }
}

} // namespace texscope
