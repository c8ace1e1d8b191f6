#include "core/resample.h"

#include "core/parallel.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace texscope {
namespace {

constexpr double kLobes = 3;

double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; k < 16; ++k) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

double kaiserSinc(double x) {
    constexpr double kShape = 4;
    const double inWindow = 1 - x * x / (kLobes * kLobes);
    const double sinc = x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x);
    return inWindow <= 0 ? 0 : sinc * besselI0(kShape * std::sqrt(inWindow));
}

struct Tap {
    uint32_t source;
    float weight;
};

std::vector<std::vector<Tap>> tapsFor(uint32_t from, uint32_t to, bool wraps) {
    const double scale = static_cast<double>(from) / to;
    std::vector<std::vector<Tap>> all(to);
    for (uint32_t i = 0; i < to; ++i) {
        const double center = (i + 0.5) * scale - 0.5;
        const int64_t size = from;
        double sum = 0;
        for (auto at = static_cast<int64_t>(std::ceil(center - kLobes * scale));
             static_cast<double>(at) <= center + kLobes * scale; ++at) {
            const double weight = kaiserSinc((static_cast<double>(at) - center) / scale);
            const int64_t source = wraps ? (at % size + size) % size : std::clamp<int64_t>(at, 0, size - 1);
            all[i].push_back({static_cast<uint32_t>(source), static_cast<float>(weight)});
            sum += weight;
        }
        for (Tap& tap : all[i])
            tap.weight /= static_cast<float>(sum);
    }
    return all;
}

using Color = std::array<float, 4>;

Rgba toTexel(Color color, const ResampleOptions& options) {
    const std::array vector = {color[0] * 2 - 1, color[1] * 2 - 1, color[2] * 2 - 1};
    const float length = options.renormalizes ? std::hypot(vector[0], vector[1], vector[2]) : 0;
    Rgba texel;
    for (unsigned c = 0; c < 4; ++c) {
        const float value = c == kAlpha      ? color[c]
                            : length > 1e-3F ? (vector[c] / length + 1) / 2
                            : options.isSrgb ? srgbOfLinear(color[c])
                                             : color[c];
        texel[c] = toByte(value);
    }
    return texel;
}

template <class Texel, class Read, class Write>
Result<Grid<Texel>> resample(const Grid<Texel>& image, Extent extent, bool wraps, Progress& progress, const Read& read,
                             const Write& write) {
    return guardMemory([&]() -> Result<Grid<Texel>> {
        const auto columns = tapsFor(image.width(), extent.width, wraps);
        const auto rows = tapsFor(image.height(), extent.height, wraps);
        const auto add = [](Color& sum, float weight, const Color& color) {
            for (unsigned c = 0; c < 4; ++c)
                sum[c] += weight * color[c];
        };
        Grid<Texel> result(extent);
        const Status status = forEachStrip(extent.height, 1, progress, [&](RowRange strip) {
            std::vector<Color> mixed(image.width());
            for (const Tap tap : rows[strip.first]) {
                for (Color* sum = mixed.data(); const Texel& texel : image.row(tap.source))
                    add(*sum++, tap.weight, read(texel));
            }
            for (uint32_t x = 0; x < extent.width; ++x) {
                Color sum{};
                for (const Tap tap : columns[x])
                    add(sum, tap.weight, mixed[tap.source]);
                result.row(strip.first)[x] = write(sum);
            }
        });
        if (!status)
            return status.failure();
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
    // The filter rings below zero beside a highlight.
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
