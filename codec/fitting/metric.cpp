#include "fitting/metric.h"

#include <cmath>

namespace texscope {
namespace {

/// The share of the perceptual error that is the mean square of red, green and blue. The rest is the square of luma.
/// The eye sees detail mostly in luma, but luma alone would leave the hue free to drift.
constexpr double kPerceptualRgbShare = 0.6;

/// The square root of `Metric::kUnit`. It makes a point's rounding to whole numbers small beside one step of a byte.
constexpr double kScale = 8;
/// Elements that are multiples of 1/64 give products with bytes that floats hold exactly.
constexpr double kElementDenominator = 64;

} // namespace

/// With w for the luma weights and s for the share of RGB, the error of a difference d is s |d|² / 3 + (1 - s) (w·d)².
/// The matrix is the square root of that form: it scales every direction alike, and that of w by some more.
Metric::Metric(ErrorKind kind) {
    constexpr double kSquaredWeights =
        kLumaWeights[0] * kLumaWeights[0] + kLumaWeights[1] * kLumaWeights[1] + kLumaWeights[2] * kLumaWeights[2];
    const double rgbShare = kind == ErrorKind::Linear ? 1 : kPerceptualRgbShare;
    const double everyDirection = std::sqrt(rgbShare / 3);
    const double moreAlongLuma = std::sqrt(rgbShare / 3 + (1 - rgbShare) * kSquaredWeights) - everyDirection;
    for (unsigned row = 0; row < 3; ++row) {
        for (unsigned column = 0; column < 3; ++column) {
            const double element = (row == column ? everyDirection : 0) +
                                   moreAlongLuma * kLumaWeights[row] * kLumaWeights[column] / kSquaredWeights;
            rows[row][column] =
                static_cast<float>(std::round(kScale * kElementDenominator * element) / kElementDenominator);
        }
    }
}

Palette::Palette(const PaletteColors& colors, unsigned count, const Metric& metric) : colorCount(count) {
    for (unsigned selector = 0; selector < count; ++selector) {
        Metric::Point point = metric.map(colors[selector]);
        // Rounded down, as the texels in `Points` are, so that an exact colour has no error.
        for (float& value : point)
            value = static_cast<float>(static_cast<int>(value));
        terms[selector] = {-2 * point[0], -2 * point[1], -2 * point[2], squaredDistance(point, {})};
    }
}

} // namespace texscope
