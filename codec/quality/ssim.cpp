#include "core/parallel.h"
#include "quality/filter.h"
#include "quality/perceptual.h"

#include <algorithm>
#include <numeric>

namespace texscope {
namespace {

constexpr uint32_t kRadius = kSsimWindow / 2;
constexpr uint32_t kRowsPerStrip = 32;
/// Values are centred on this, which keeps the precision that a difference of squares would lose.
constexpr float kMiddle = 128;

FloatPlane valuesOf(const Image& image, RowRange rows, const std::array<float, 4>& weights) {
    FloatPlane plane(image.width(), rows.count);
    const Rgba* texel = image.row(rows.first).data();
    for (float& value : plane.values()) {
        const auto word = load<uint32_t>((texel++)->data());
        value = -kMiddle;
        for (unsigned c = 0; c < 4; ++c)
            value += weights[c] * static_cast<float>(static_cast<int>(bitsOf(word, 8 * c, 8)));
    }
    return plane;
}

FloatPlane similarityOf(FloatPlane a, FloatPlane b) {
    constexpr float kC1 = 0.01F * 255 * 0.01F * 255;
    constexpr float kC2 = 0.03F * 255 * 0.03F * 255;
    static const Kernel bell = gaussian(1.5, kRadius);
    FloatPlane result = filtered(a, bell, bell);
    const FloatPlane meanOfB = filtered(b, bell, bell);
    // The two variances are only needed as a sum.
    for (size_t i = 0; i < a.values().size(); ++i) {
        const float p = a.values()[i];
        const float q = b.values()[i];
        a.values()[i] = p * p + q * q;
        b.values()[i] = p * q;
    }
    const FloatPlane squares = filtered(a, bell, bell);
    const FloatPlane products = filtered(b, bell, bell);
    for (size_t i = 0; i < result.values().size(); ++i) {
        const float p = result.values()[i];
        const float q = meanOfB.values()[i];
        const float structure =
            (2 * (products.values()[i] - p * q) + kC2) / (squares.values()[i] - (p * p + q * q) + kC2);
        const float x = p + kMiddle;
        const float y = q + kMiddle;
        result.values()[i] = structure * (2 * x * y + kC1) / (x * x + y * y + kC1);
    }
    return result;
}

/// Texels on which no window is centred take the nearest one's value.
void drawOn(FloatPlane& map, const FloatPlane& windows, RowRange rows) {
    const uint32_t top = rows.first == 0 ? 0 : rows.first + kRadius;
    const uint32_t bottom = rows.end() + 2 * kRadius == map.height() ? map.height() : rows.end() + kRadius;
    const auto nearest = [](uint32_t at, uint32_t first, uint32_t count) {
        return std::clamp(at, first + kRadius, first + kRadius + count - 1) - first - kRadius;
    };
    for (uint32_t y = top; y < bottom; ++y) {
        for (uint32_t x = 0; x < map.width(); ++x)
            map.row(y)[x] = windows.row(nearest(y, rows.first, rows.count))[nearest(x, 0, windows.width())];
    }
}

} // namespace

Result<double> meanSsim(const Image& image, const Image& reference, const std::array<float, 4>& weights,
                        FloatPlane* map, Progress& progress) {
    const Extent windows{image.width() - 2 * kRadius, image.height() - 2 * kRadius};
    std::vector<double> sums(divideRoundingUp(windows.height, kRowsPerStrip));
    if (map != nullptr)
        *map = FloatPlane(image.extent());
    const Status status = forEachStrip(windows.height, kRowsPerStrip, progress, [&](RowRange rows) {
        const RowRange covered{rows.first, rows.count + 2 * kRadius};
        const FloatPlane strip = similarityOf(valuesOf(image, covered, weights), valuesOf(reference, covered, weights));
        sums[rows.first / kRowsPerStrip] = std::accumulate(strip.values().begin(), strip.values().end(), 0.0);
        if (map != nullptr)
            drawOn(*map, strip, rows);
    });
    if (!status)
        return status.failure();
    return std::accumulate(sums.begin(), sums.end(), 0.0) / static_cast<double>(windows.area());
}

} // namespace texscope
