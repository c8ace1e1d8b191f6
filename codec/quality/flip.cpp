// FLIP, from the paper "FLIP: A Difference Evaluator for Alternating Images". A difference in colour, blurred as the
// eye blurs it, is raised to a power that differences in edges and points bring down towards zero.
#include "core/parallel.h"
#include "quality/filter.h"
#include "quality/perceptual.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace texscope {
namespace {

using Vector = std::array<float, 3>;
using Matrix = std::array<Vector, 3>;

constexpr double kPixelsPerDegree = 67;
constexpr int kRadius = 10; ///< Three deviations of the widest bell.
constexpr int kFeatureRadius = 9;
constexpr uint32_t kRowsPerStrip = 64;

Vector operator*(const Matrix& m, Vector v) {
    Vector product{};
    for (size_t r = 0; r < 3; ++r)
        product[r] = m[r][0] * v[0] + m[r][1] * v[1] + m[r][2] * v[2];
    return product;
}

/// From linear sRGB to XYZ as fractions of its white.
constexpr Matrix kToXyz = [] {
    Matrix m = {{{0.4123908F, 0.3575843F, 0.1804808F},
                 {0.2126390F, 0.7151687F, 0.0721923F},
                 {0.0193308F, 0.1191948F, 0.9505322F}}};
    for (Vector& row : m) {
        const float white = row[0] + row[1] + row[2];
        row = {row[0] / white, row[1] / white, row[2] / white};
    }
    return m;
}();

constexpr Matrix kToRgb = [] {
    const auto cofactor = [](size_t r, size_t c) {
        return kToXyz[(r + 1) % 3][(c + 1) % 3] * kToXyz[(r + 2) % 3][(c + 2) % 3] -
               kToXyz[(r + 1) % 3][(c + 2) % 3] * kToXyz[(r + 2) % 3][(c + 1) % 3];
    };
    const float determinant =
        kToXyz[0][0] * cofactor(0, 0) + kToXyz[0][1] * cofactor(0, 1) + kToXyz[0][2] * cofactor(0, 2);
    Matrix inverse{};
    for (size_t i = 0; i < 9; ++i)
        inverse[i / 3][i % 3] = cofactor(i % 3, i / 3) / determinant;
    return inverse;
}();

/// L*a*b*, with the chroma scaled by the lightness, since dark colours look less colourful.
Vector huntLab(const Vector& rgb) {
    constexpr float kKnee = 6.0F / 29;
    Vector f = kToXyz * rgb;
    for (float& t : f)
        t = t > kKnee * kKnee * kKnee ? std::cbrt(t) : t / (3 * kKnee * kKnee) + 4.0F / 29;
    const float lightness = 116 * f[1] - 16;
    return {lightness, 5 * lightness * (f[0] - f[1]), 2 * lightness * (f[1] - f[2])};
}

float colorDistance(const Vector& a, const Vector& b) {
    const Vector d = {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    return std::pow(std::abs(d[0]) + std::sqrt(d[1] * d[1] + d[2] * d[2]), 0.7F);
}

/// The lower 40% of all distances get 95% of the range.
float colorError(const Vector& a, const Vector& b) {
    static const float largest = colorDistance(huntLab({0, 1, 0}), huntLab({0, 0, 1}));
    const float distance = colorDistance(a, b) / largest;
    return distance < 0.4F ? distance * (0.95F / 0.4F) : 0.95F + (distance - 0.4F) * (0.05F / 0.6F);
}

/// One term of a contrast sensitivity function, with the paper's parameters a and b.
struct Sensitivity {
    Kernel bell;
    float volume;

    Sensitivity(double a, double b) : bell(gaussian(std::sqrt(b / 2) / std::numbers::pi * kPixelsPerDegree, kRadius)) {
        volume = static_cast<float>(a * std::sqrt(std::numbers::pi / b) / std::pow(bell[kRadius], 2));
    }
};

struct Kernels {
    Sensitivity luminance{1, 0.0047};
    Sensitivity redGreen{1, 0.0053};
    std::array<Sensitivity, 2> blueYellow = {{{34.1, 0.04}, {13.5, 0.025}}};
    Kernel smooth;
    Kernel edge;
    Kernel point;

    Kernels() {
        constexpr double kSigma = 0.5 * 0.082 * kPixelsPerDegree;
        smooth = gaussian(kSigma, kFeatureRadius);
        smooth.insert(smooth.begin(), kRadius - kFeatureRadius, 0);
        smooth.resize(2 * kRadius + 1, 0);
        edge = derivative([](double x) { return x; });
        point = derivative([](double x) { return x * x / (kSigma * kSigma) - 1; });
    }

    /// Its positive weights add up to 1, and its negative ones to -1.
    [[nodiscard]] Kernel derivative(double (*factor)(double)) const {
        Kernel kernel = smooth;
        // Not an array indexed by the sign, which GCC 12 vectorises wrongly.
        float positive = 0;
        float negative = 0;
        for (int x = -kRadius; float& weight : kernel) {
            weight *= static_cast<float>(factor(x++));
            positive += std::max(weight, 0.0F);
            negative -= std::min(weight, 0.0F);
        }
        for (float& weight : kernel)
            weight /= weight < 0 ? negative : positive;
        return kernel;
    }
};

/// What the eye gets of some rows.
class Percept {
public:
    Percept(const Image& image, RowRange rows) {
        static const Kernels kernels;
        const auto [y, x, z] = opponentsOf(image, rows);
        const auto blur = [](const FloatPlane& plane, const Sensitivity& s) { return filtered(plane, s.bell, s.bell); };
        colors_ = {blur(y, kernels.luminance), blur(x, kernels.redGreen), blur(z, kernels.blueYellow[0]),
                   blur(z, kernels.blueYellow[1])};
        wideShare_ = kernels.blueYellow[0].volume / (kernels.blueYellow[0].volume + kernels.blueYellow[1].volume);
        features_ = {filtered(y, kernels.edge, kernels.smooth), filtered(y, kernels.smooth, kernels.edge),
                     filtered(y, kernels.point, kernels.smooth), filtered(y, kernels.smooth, kernels.point)};
    }

    [[nodiscard]] Vector color(size_t i) const {
        const float y = colors_[0].values()[i];
        const float z = wideShare_ * colors_[2].values()[i] + (1 - wideShare_) * colors_[3].values()[i];
        Vector rgb = kToRgb * Vector{y + colors_[1].values()[i], y, y + z};
        for (float& channel : rgb)
            channel = std::clamp(channel, 0.0F, 1.0F);
        return huntLab(rgb);
    }

    /// 0 is edges, and 1 points.
    [[nodiscard]] float strength(size_t feature, size_t i) const {
        const float across = features_[2 * feature].values()[i];
        const float down = features_[2 * feature + 1].values()[i];
        return std::sqrt(across * across + down * down);
    }

private:
    /// Y, X - Y and Z - Y, with a margin that repeats the image's edge.
    static std::array<FloatPlane, 3> opponentsOf(const Image& image, RowRange rows) {
        const Extent padded{image.width() + 2 * kRadius, rows.count + 2 * kRadius};
        std::array planes = {FloatPlane(padded), FloatPlane(padded), FloatPlane(padded)};
        const auto inside = [](uint32_t at, uint32_t size) {
            return std::clamp<uint32_t>(at, kRadius, size - 1 + kRadius) - kRadius;
        };
        const auto& light = linearOfSrgb();
        for (uint32_t y = 0; y < padded.height; ++y) {
            const auto texels = image.row(inside(rows.first + y, image.height()));
            for (uint32_t x = 0; x < padded.width; ++x) {
                const Rgba texel = texels[inside(x, image.width())];
                const Vector xyz = kToXyz * Vector{light[texel[0]], light[texel[1]], light[texel[2]]};
                planes[0].row(y)[x] = xyz[1];
                planes[1].row(y)[x] = xyz[0] - xyz[1];
                planes[2].row(y)[x] = xyz[2] - xyz[1];
            }
        }
        return planes;
    }

    std::array<FloatPlane, 4> colors_;
    std::array<FloatPlane, 4> features_;
    float wideShare_ = 0;
};

} // namespace

Result<double> meanFlip(const Image& image, const Image& reference, FloatPlane* map, Progress& progress) {
    std::vector<double> sums(divideRoundingUp(image.height(), kRowsPerStrip));
    if (map != nullptr)
        *map = FloatPlane(image.extent());
    const Status status = forEachStrip(image.height(), kRowsPerStrip, progress, [&](RowRange rows) {
        const Percept ours(image, rows);
        const Percept theirs(reference, rows);
        double sum = 0;
        for (size_t i = 0; i < size_t{rows.count} * image.width(); ++i) {
            const float feature = std::max(std::abs(ours.strength(0, i) - theirs.strength(0, i)),
                                           std::abs(ours.strength(1, i) - theirs.strength(1, i)));
            const float error = std::pow(colorError(ours.color(i), theirs.color(i)),
                                         1 - std::sqrt(feature / std::numbers::sqrt2_v<float>));
            sum += error;
            if (map != nullptr)
                map->values()[size_t{rows.first} * image.width() + i] = error;
        }
        sums[rows.first / kRowsPerStrip] = sum;
    });
    if (!status)
        return status.failure();
    return std::accumulate(sums.begin(), sums.end(), 0.0) / static_cast<double>(image.extent().area());
}

} // namespace texscope
