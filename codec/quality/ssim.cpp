// SSIM, as defined by Wang, Bovik, Sheikh and Simoncelli in "Image quality assessment: from error visibility to
// structural similarity", IEEE Transactions on Image Processing, 2004. In a window around each texel, with means μ,
// variances σ² and covariance σxy weighted by a Gaussian,
//
//     SSIM = (2 μx μy + C1) / (μx² + μy² + C1) × (2 σxy + C2) / (σx² + σy² + C2)
//
// The first factor compares brightness, and the second contrast and structure. The score is the mean over the windows
// that fit in the image. Every weighted mean is a Gaussian blur, so four blurs give all windows at once.
#include "core/parallel.h"
#include "quality/filter.h"
#include "quality/perceptual.h"

#include <algorithm>
#include <numeric>

namespace texscope {
namespace {

constexpr uint32_t kRadius = kSsimWindow / 2;
constexpr uint32_t kRowsPerStrip = 32;
/// The authors' settings. C1 and C2 keep the ratios steady where the image is dark or flat.
constexpr double kSigma = 1.5;
constexpr float kK1 = 0.01F;
constexpr float kK2 = 0.03F;
constexpr float kC1 = kK1 * 255 * kK1 * 255;
constexpr float kC2 = kK2 * 255 * kK2 * 255;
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

/// The SSIM of each window that fits.
FloatPlane similarityOf(FloatPlane x, FloatPlane y) {
    static const Kernel window = gaussian(kSigma, kRadius);
    FloatPlane meansOfX = filtered(x, window, window);
    const FloatPlane meansOfY = filtered(y, window, window);
    // The two variances are needed only as a sum. To save memory, the planes now take x² + y² and xy.
    for (size_t i = 0; i < x.values().size(); ++i) {
        const float valueX = x.values()[i];
        const float valueY = y.values()[i];
        x.values()[i] = valueX * valueX + valueY * valueY;
        y.values()[i] = valueX * valueY;
    }
    const FloatPlane meanSquares = filtered(x, window, window);
    const FloatPlane meanProducts = filtered(y, window, window);

    FloatPlane result = std::move(meansOfX);
    for (size_t i = 0; i < result.values().size(); ++i) {
        const float centredX = result.values()[i];
        const float centredY = meansOfY.values()[i];
        const float covariance = meanProducts.values()[i] - centredX * centredY;
        const float variances = meanSquares.values()[i] - (centredX * centredX + centredY * centredY);
        const float structure = (2 * covariance + kC2) / (variances + kC2);
        const float meanX = centredX + kMiddle;
        const float meanY = centredY + kMiddle;
        result.values()[i] = structure * (2 * meanX * meanY + kC1) / (meanX * meanX + meanY * meanY + kC1);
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
    ASSERT(image.extent() == reference.extent());
    ASSERT(image.width() >= kSsimWindow && image.height() >= kSsimWindow);
    const Extent windows{image.width() - 2 * kRadius, image.height() - 2 * kRadius};
    std::vector<double> sums(divideRoundingUp(windows.height, kRowsPerStrip));
    if (map != nullptr)
        *map = FloatPlane(image.extent());
    TRY(forEachStrip(windows.height, kRowsPerStrip, progress, [&](RowRange rows) {
        const RowRange covered{rows.first, rows.count + 2 * kRadius};
        const FloatPlane strip = similarityOf(valuesOf(image, covered, weights), valuesOf(reference, covered, weights));
        sums[rows.first / kRowsPerStrip] = std::accumulate(strip.values().begin(), strip.values().end(), 0.0);
        if (map != nullptr)
            drawOn(*map, strip, rows);
    }));
    return std::accumulate(sums.begin(), sums.end(), 0.0) / static_cast<double>(windows.area());
}

} // namespace texscope
