// LDR FLIP, as defined by Andersson, Nilsson, Akenine-Möller, Oskarsson, Åström and Fairchild in "FLIP: A Difference
// Evaluator for Alternating Images", High Performance Graphics 2020. It predicts the difference that a viewer sees when
// two images are shown in turn. At each texel,
//
//     FLIP = colorError ^ (1 - featureError)
//
// Both errors run from 0 to 1. The colour error is taken after blurring each image as the eye does at the viewing
// distance. The feature error says how much the edges and points differ, and raises the colour error towards 1.
// The constants are the metric's own, and the comments give their symbols there. None may be tuned.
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

/// The metric's default: a screen of 3840 pixels that is 0.7 m wide, seen from 0.7 m.
constexpr double kPixelsPerDegree = 67;
/// qc, which compresses large differences in colour.
constexpr float kColorExponent = 0.7F;
/// pc and pt. Distances up to the first share of the largest one get the second share of the range of errors.
constexpr float kKneeDistance = 0.4F;
constexpr float kKneeError = 0.95F;
/// The slope from there to an error of 1 at the largest distance.
constexpr float kSlopeAboveKnee = 0.05F / 0.6F;
/// w, the width of the eye's edge detector in degrees.
constexpr double kFeatureWidth = 0.082;

/// Three standard deviations of the widest colour filter, and of the feature filter, rounded up.
constexpr int kRadius = 10;
constexpr int kFeatureRadius = 9;
/// A strip filters `kRadius` more rows on each side, so thinner strips would repeat more work.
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
    for (size_t row = 0; row < 3; ++row) {
        for (size_t column = 0; column < 3; ++column)
            inverse[row][column] = cofactor(column, row) / determinant;
    }
    return inverse;
}();

/// CIE L*a*b*, with a* and b* scaled by L* / 100. That models the Hunt effect: dark colours look less colourful.
Vector huntLab(const Vector& rgb) {
    constexpr float kKnee = 6.0F / 29;
    Vector f = kToXyz * rgb;
    for (float& t : f)
        t = t > kKnee * kKnee * kKnee ? std::cbrt(t) : t / (3 * kKnee * kKnee) + 4.0F / 29;
    const float lightness = 116 * f[1] - 16;
    return {lightness, 5 * lightness * (f[0] - f[1]), 2 * lightness * (f[1] - f[2])};
}

/// The HyAB distance, which adds the difference in lightness to the Euclidean one in chroma.
float colorDistance(const Vector& a, const Vector& b) {
    const Vector d = {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    return std::pow(std::abs(d[0]) + std::sqrt(d[1] * d[1] + d[2] * d[2]), kColorExponent);
}

/// Green and blue are the two colours that lie furthest apart.
float colorError(const Vector& a, const Vector& b) {
    static const float largest = colorDistance(huntLab({0, 1, 0}), huntLab({0, 0, 1}));
    const float distance = colorDistance(a, b) / largest;
    if (distance < kKneeDistance)
        return distance * (kKneeError / kKneeDistance);
    return kKneeError + (distance - kKneeDistance) * kSlopeAboveKnee;
}

/// One Gaussian term of a contrast sensitivity function, as a filter, with the metric's parameters a and b. The blue
/// and yellow channel has two terms, which are filtered apart and then mixed in the ratio of their volumes.
struct Sensitivity {
    Kernel filter;
    float volume;

    Sensitivity(double a, double b)
        : filter(gaussian(std::sqrt(b / 2) / std::numbers::pi * kPixelsPerDegree, kRadius)) {
        volume = static_cast<float>(a * std::sqrt(std::numbers::pi / b) / std::pow(filter[kRadius], 2));
    }
};

struct Kernels {
    Sensitivity luminance{1, 0.0047};
    Sensitivity redGreen{1, 0.0053};
    std::array<Sensitivity, 2> blueYellow = {{{34.1, 0.04}, {13.5, 0.025}}};
    /// A Gaussian, and its first and second derivatives.
    Kernel smooth;
    Kernel edge;
    Kernel point;

    Kernels() {
        constexpr double kSigma = 0.5 * kFeatureWidth * kPixelsPerDegree;
        smooth = gaussian(kSigma, kFeatureRadius);
        smooth.insert(smooth.begin(), kRadius - kFeatureRadius, 0);
        smooth.resize(2 * kRadius + 1, 0);
        edge = derivative([](double x) { return x; });
        point = derivative([](double x) { return x * x / (kSigma * kSigma) - 1; });
    }

    /// Its positive weights add up to 1, and its negative ones to -1.
    [[nodiscard]] Kernel derivative(double (*factor)(double)) const {
        Kernel kernel = smooth;
        // These are two variables because GCC 12 wrongly vectorises an array that is indexed by the sign.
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

enum Feature : uint8_t { kEdge, kPoint };

/// Some rows of an image, filtered for their colours and for their features.
class FilteredRows {
public:
    FilteredRows(const Image& image, RowRange rows) {
        static const Kernels kernels;
        const auto [y, x, z] = opponentsOf(image, rows);
        const auto blur = [](const FloatPlane& plane, const Sensitivity& s) {
            return filtered(plane, s.filter, s.filter);
        };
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

    [[nodiscard]] float strength(Feature feature, size_t i) const {
        const float across = features_[2 * size_t{feature}].values()[i];
        const float down = features_[2 * size_t{feature} + 1].values()[i];
        return std::sqrt(across * across + down * down);
    }

private:
    /// The opponent channels Y, X - Y and Z - Y, with a margin that repeats the image's edge.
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

    /// Luminance, red and green, and the wide and the narrow term of blue and yellow.
    std::array<FloatPlane, 4> colors_;
    /// For each `Feature`, the response across and then down.
    std::array<FloatPlane, 4> features_;
    float wideShare_ = 0;
};

} // namespace

Result<double> meanFlip(const Image& image, const Image& reference, FloatPlane* map, Progress& progress) {
    ASSERT(image.extent() == reference.extent());
    std::vector<double> sums(divideRoundingUp(image.height(), kRowsPerStrip));
    if (map != nullptr)
        *map = FloatPlane(image.extent());
    TRY(forEachStrip(image.height(), kRowsPerStrip, progress, [&](RowRange rows) {
        const FilteredRows ours(image, rows);
        const FilteredRows theirs(reference, rows);
        double sum = 0;
        for (size_t i = 0; i < size_t{rows.count} * image.width(); ++i) {
            const float edges = std::abs(ours.strength(kEdge, i) - theirs.strength(kEdge, i));
            const float points = std::abs(ours.strength(kPoint, i) - theirs.strength(kPoint, i));
            // The square root is the exponent qf.
            const float featureError = std::sqrt(std::max(edges, points) / std::numbers::sqrt2_v<float>);
            const float error = std::pow(colorError(ours.color(i), theirs.color(i)), 1 - featureError);
            sum += error;
            if (map != nullptr)
                map->values()[size_t{rows.first} * image.width() + i] = error;
        }
        sums[rows.first / kRowsPerStrip] = sum;
    }));
    return std::accumulate(sums.begin(), sums.end(), 0.0) / static_cast<double>(image.extent().area());
}

} // namespace texscope
