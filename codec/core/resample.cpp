// Scales an image down, for mips and for sources that are compared with a mip.
//
// Each new texel is a weighted sum of the old ones around it. The weights are a sinc, which removes the detail that
// the smaller image cannot hold, under a Kaiser window, which ends the sinc without much ringing. The filter is
// separable: the old rows are first mixed into one, and then that row's texels are mixed.
#include "core/resample.h"

#include "core/parallel.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace texscope {
namespace {

/// The filter's radius, in texels of the smaller image.
constexpr double kLobes = 3;
/// The Kaiser window's parameter. A larger one rings less and blurs more.
constexpr double kWindowShape = 4;

/// The modified Bessel function of order 0, by its power series, which has converged by then for `kWindowShape`.
double besselI0(double x) {
    constexpr int kTerms = 16;
    double sum = 1;
    double term = 1;
    for (int k = 1; k < kTerms; ++k) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

/// Not to scale, since the taps are normalised afterwards.
double kaiserSinc(double x) {
    const double inWindow = 1 - x * x / (kLobes * kLobes);
    const double sinc = x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x);
    return inWindow <= 0 ? 0 : sinc * besselI0(kWindowShape * std::sqrt(inWindow));
}

/// One old texel's share of a new one, along one axis.
struct Tap {
    uint32_t source;
    float weight;
};

/// The taps of each new texel.
std::vector<std::vector<Tap>> tapsFor(uint32_t oldSize, uint32_t newSize, bool wraps) {
    const double scale = static_cast<double>(oldSize) / newSize;
    const int64_t size = oldSize;
    std::vector<std::vector<Tap>> taps(newSize);
    for (uint32_t i = 0; i < newSize; ++i) {
        const double center = (i + 0.5) * scale - 0.5;
        const auto first = static_cast<int64_t>(std::ceil(center - kLobes * scale));
        const auto last = static_cast<int64_t>(std::floor(center + kLobes * scale));
        double sum = 0;
        for (int64_t at = first; at <= last; ++at) {
            const double weight = kaiserSinc((static_cast<double>(at) - center) / scale);
            const int64_t source = wraps ? (at % size + size) % size : std::clamp<int64_t>(at, 0, size - 1);
            taps[i].push_back({.source = static_cast<uint32_t>(source), .weight = static_cast<float>(weight)});
            sum += weight;
        }
        for (Tap& tap : taps[i])
            tap.weight /= static_cast<float>(sum);
    }
    return taps;
}

using Color = std::array<float, 4>;

Rgba toTexel(Color color, const ResampleOptions& options) {
    // Opposite normals can cancel out, and what is left of them has no direction worth keeping.
    constexpr float kShortestNormal = 1e-3F;
    const std::array normal = {color[0] * 2 - 1, color[1] * 2 - 1, color[2] * 2 - 1};
    const float length = options.renormalizes ? std::hypot(normal[0], normal[1], normal[2]) : 0;
    Rgba texel;
    for (unsigned c = 0; c < kAlpha; ++c) {
        if (length > kShortestNormal)
            texel[c] = toByte((normal[c] / length + 1) / 2);
        else
            texel[c] = toByte(options.isSrgb ? srgbOfLinear(color[c]) : color[c]);
    }
    texel[kAlpha] = toByte(color[kAlpha]);
    return texel;
}

/// `read` turns a texel into the `Color` that is filtered, and `write` turns that back.
template <class Texel, class Read, class Write>
Result<Grid<Texel>> resample(const Grid<Texel>& image, Extent extent, bool wraps, Progress& progress, const Read& read,
                             const Write& write) {
    ASSERT(image.extent().area() != 0 && extent.area() != 0);
    return guardMemory([&]() -> Result<Grid<Texel>> {
        const auto columns = tapsFor(image.width(), extent.width, wraps);
        const auto rows = tapsFor(image.height(), extent.height, wraps);
        const auto add = [](Color& sum, float weight, const Color& color) {
            for (unsigned c = 0; c < 4; ++c)
                sum[c] += weight * color[c];
        };
        Grid<Texel> result(extent);
        const auto filterRow = [&](RowRange strip) {
            std::vector<Color> mixed(image.width());
            for (const Tap tap : rows[strip.first]) {
                const std::span<const Texel> row = image.row(tap.source);
                for (size_t x = 0; x < row.size(); ++x)
                    add(mixed[x], tap.weight, read(row[x]));
            }
            for (uint32_t x = 0; x < extent.width; ++x) {
                Color sum{};
                for (const Tap tap : columns[x])
                    add(sum, tap.weight, mixed[tap.source]);
                result.row(strip.first)[x] = write(sum);
            }
        };
        TRY(forEachStrip(extent.height, 1, progress, filterRow));
        return result;
    });
}

} // namespace

Result<Image> scaleDown(const Image& image, Extent extent, const ResampleOptions& options, Progress& progress) {
    std::array<float, 256> plain{};
    for (unsigned i = 0; i < 256; ++i)
        plain[i] = static_cast<float>(i) / 255;
    const std::array<float, 256>& light = options.isSrgb && !options.renormalizes ? linearOfSrgb() : plain;
    return resample(
        image, extent, options.wraps, progress,
        [&](Rgba texel) {
            return Color{light[texel[0]], light[texel[1]], light[texel[2]], plain[texel[3]]};
        },
        [&](const Color& color) { return toTexel(color, options); });
}

Result<FloatImage> scaleDown(const FloatImage& image, Extent extent, const ResampleOptions& options,
                             Progress& progress) {
    // The filter rings below zero beside a highlight, and must not bring negative light into an image without any.
    const bool hasNegatives =
        std::ranges::any_of(image.values(), [](const FloatTexel& texel) { return std::ranges::min(texel) < 0; });
    const auto cleaned = [hasNegatives](Color color) {
        for (float& value : color)
            value = hasNegatives ? finite(value) : std::max(finite(value), 0.0F);
        return color;
    };
    return resample(image, extent, options.wraps, progress, cleaned, cleaned);
}

} // namespace texscope
