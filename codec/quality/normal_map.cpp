// Tells a normal map from its texels. Its vectors have unit length and point out of the surface, and the slopes of a
// surface cancel out, so X and Y are near 0 on average. Few pictures are like that. A sample of the texels is tested
// against each usual packing, with tolerances for compression.
#include "quality/normal_map.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace texscope {
namespace {

double signedValue(uint8_t value) {
    return value / 127.5 - 1;
}

/// A smaller image could pass the tests by chance.
constexpr size_t kLeastTexels = 64;
/// A sample of this size gives steady means.
constexpr size_t kAmpleTexels = 1 << 15;
/// The values of a five-bit channel are eight apart, so rounding alone can put that much between the channels of grey.
constexpr int kGreyTolerance = 8;
/// How far the mean of X or Y may be from 0. The slopes of a surface cancel out, but for seams and padding.
constexpr double kCentreTolerance = 0.15;
/// Limits on a squared length, with room for the errors of compression and of mips that were not renormalised.
constexpr double kUnitTolerance = 0.3;
constexpr double kUnitCircle = 1.05;
/// The shares of texels that must agree. Two channels are weaker evidence than three, so they need more.
constexpr double kShareOfUnitVectors = 0.9;
constexpr double kShareInCircle = 0.97;
/// Alpha that holds a slope is neither constant nor a mask of 0 and 255.
constexpr double kLeastAlphaVariance = 1e-4;
constexpr double kMostAlphaVariance = 0.5;
/// A surface slopes about as much in Y as in X. An orange glow that fades out has only its alpha change.
constexpr double kMostVarianceRatio = 8;

/// What a sample of the texels looks like as vectors. Each figure is a mean, or a share of the sample.
struct Survey {
    std::array<double, 4> means{};
    std::array<double, 4> meanSquares{};
    double unitVectors = 0;
    double greyAndAlpha = 0;
    double redAndGreen = 0;
    double alphaAndGreen = 0;

    [[nodiscard]] bool isCentred(unsigned channel) const { return std::abs(means[channel]) < kCentreTolerance; }
    [[nodiscard]] double variance(unsigned channel) const {
        return meanSquares[channel] - means[channel] * means[channel];
    }
    [[nodiscard]] bool hasSlopeInAlpha() const {
        return isCentred(kAlpha) && variance(kAlpha) > kLeastAlphaVariance && variance(kAlpha) < kMostAlphaVariance;
    }
};

Survey surveyOf(const Image& image, const ChannelLayout& layout) {
    const std::span<const Rgba> all = image.values();
    // An odd stride keeps the sample off the columns of a tiled pattern.
    const size_t stride = all.size() / kAmpleTexels | 1;
    const size_t sampled = (all.size() + stride - 1) / stride;
    const double share = 1.0 / static_cast<double>(sampled);
    Survey survey;
    for (size_t i = 0; i < all.size(); i += stride) {
        const Rgba texel = layout.restore(all[i]);
        std::array<double, 4> squares{};
        for (unsigned c = 0; c < 4; ++c) {
            survey.means[c] += share * signedValue(texel[c]);
            squares[c] = signedValue(texel[c]) * signedValue(texel[c]);
            survey.meanSquares[c] += share * squares[c];
        }
        const double squaredLength = squares[kRed] + squares[kGreen] + squares[kBlue];
        if (signedValue(texel[kBlue]) > 0 && std::abs(squaredLength - 1) < kUnitTolerance)
            survey.unitVectors += share;
        if (isNearlyGrey(texel) && squares[kRed] + squares[kAlpha] <= kUnitCircle)
            survey.greyAndAlpha += share;
        if (texel[kBlue] == 0 && squares[kRed] + squares[kGreen] <= kUnitCircle)
            survey.redAndGreen += share;
        const bool isRedUnused = texel[kRed] <= kGreyTolerance || texel[kRed] >= 255 - kGreyTolerance;
        if (isRedUnused && squares[kAlpha] + squares[kGreen] <= kUnitCircle)
            survey.alphaAndGreen += share;
    }
    return survey;
}

} // namespace

bool isNearlyGrey(Rgba texel) {
    return std::abs(texel[kRed] - texel[kGreen]) <= kGreyTolerance &&
           std::abs(texel[kGreen] - texel[kBlue]) <= kGreyTolerance;
}

NormalMapKind normalMapKindOf(const Image& image, const ChannelLayout& layout) {
    if (image.values().size() < kLeastTexels)
        return NormalMapKind::None;
    const Survey survey = surveyOf(image, layout);
    if (survey.greyAndAlpha > kShareInCircle && survey.isCentred(kRed) && survey.hasSlopeInAlpha())
        return NormalMapKind::GreyAndAlpha;
    if (!survey.isCentred(kGreen))
        return NormalMapKind::None;
    if (survey.unitVectors > kShareOfUnitVectors && survey.isCentred(kRed))
        return NormalMapKind::Xyz;
    if (survey.redAndGreen > kShareInCircle && survey.isCentred(kRed))
        return NormalMapKind::RedAndGreen;
    const bool slopesBothWays = survey.variance(kAlpha) < kMostVarianceRatio * survey.variance(kGreen);
    if (survey.alphaAndGreen > kShareInCircle && survey.hasSlopeInAlpha() && slopesBothWays)
        return NormalMapKind::AlphaAndGreen;
    return NormalMapKind::None;
}

double degreesBetween(Rgba a, Rgba b, bool hasZ) {
    const auto vectorOf = [hasZ](Rgba texel) {
        const double x = signedValue(texel[kRed]);
        const double y = signedValue(texel[kGreen]);
        return std::array{x, y, hasZ ? signedValue(texel[kBlue]) : std::sqrt(std::max(0.0, 1 - x * x - y * y))};
    };
    const auto p = vectorOf(a);
    const auto q = vectorOf(b);
    // The lengths cancel in atan2, which also stays precise at the small angles where acos does not.
    const double sine = std::hypot(p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]);
    return std::atan2(sine, p[0] * q[0] + p[1] * q[1] + p[2] * q[2]) * 180 / std::numbers::pi;
}

} // namespace texscope
