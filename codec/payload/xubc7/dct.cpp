// Decodes the lossy form of a plane's weights (docs/xubc7.md, "Selectors by DCT").
//
// As in JPEG, a DC coefficient is followed by runs and magnitudes in zigzag order, and a quality scales a table of
// steps. The steps also shrink as the endpoints move apart, since an error in a weight then changes the colour more.
// All numbers have 16 fractional bits, and each rounding is part of the format.

#include "payload/xubc7/dct.h"

#include "core/finding_code.h"
#include "payload/xubc7/weights.h"

#include <algorithm>
#include <cmath>

namespace texscope::xubc7 {
namespace {

constexpr unsigned kFractionBits = 16;
constexpr int64_t kOne = int64_t{1} << kFractionBits;
constexpr unsigned kEndOfPlane = 255;

/// Row by row: coefficients by frequency, or samples by place.
using Matrix = std::array<int64_t, kTexelsPerBlock>;

/// The place in a `Matrix` of each coefficient in turn.
constexpr BlockValues kZigzag = {0, 1, 4, 8, 5, 2, 3, 6, 9, 12, 13, 10, 7, 11, 14, 15};
/// Twice the step of each AC coefficient, before it is scaled.
constexpr BlockValues kBaseSteps = {0, 7, 48, 102, 7, 24, 80, 156, 48, 80, 136, 206, 102, 156, 206, 240};

/// Drops the fraction. Halves go away from zero.
constexpr int64_t rounded(int64_t value) {
    return (value + kOne / 2 - (value < 0 ? 1 : 0)) >> kFractionBits;
}

/// Of two positive numbers.
constexpr int64_t roundedQuotient(int64_t dividend, int64_t divisor) {
    return (dividend + divisor / 2) / divisor;
}

/// JPEG's scale for each quality from 1 to 100.
constexpr auto kQualityScales = [] {
    std::array<int64_t, 101> scales{};
    for (int64_t quality = 1; quality <= 100; ++quality) {
        const int64_t percent = quality < 50 ? roundedQuotient(5000 * kOne, quality) : (200 - 2 * quality) * kOne;
        scales[quality] = roundedQuotient(percent, 100);
    }
    return scales;
}();

/// What every base step of a plane is multiplied by.
int64_t stepScaleOf(const Quantiser& quantiser) {
    constexpr unsigned kLeastSquaredSpan = 14 * 14;
    constexpr std::array<int64_t, 3> kScalesBySelectorBits = {88859, 81640, 75649};
    // Twice the root is taken, so that it can be rounded as a whole number.
    const double root = std::sqrt(static_cast<double>(std::max(quantiser.squaredSpan, kLeastSquaredSpan)));
    const int64_t span = (static_cast<int64_t>(2 * kOne * root) + 1) / 2;
    const int64_t weightPerLevel = roundedQuotient(kFullWeight * kOne * kOne, span);
    const int64_t scale = rounded(weightPerLevel * kScalesBySelectorBits[quantiser.selectorBits - 2]);
    return rounded(kQualityScales[quantiser.quality] * scale);
}

int64_t dequantise(unsigned position, int64_t magnitude, int64_t stepScale) {
    constexpr unsigned kLastLowFrequency = 2;
    constexpr int64_t kLargestLowStep = 73;
    constexpr int64_t kLargestCoefficient = 2048 * kOne;
    const int64_t step =
        std::max<int64_t>(1, (kBaseSteps[kZigzag[position]] * stepScale + kOne) >> (kFractionBits + 1));
    // The higher frequencies were quantised downwards, so they are restored to the middle of their step.
    const int64_t value = position <= kLastLowFrequency ? magnitude * std::min(step, kLargestLowStep) * kOne
                                                        : magnitude * step * kOne + step * kOne / 2;
    return std::min(value, kLargestCoefficient);
}

/// Signs are random, so they are applied without a branch.
int64_t withNextSign(StripeReader& reader, int64_t magnitude) {
    return magnitude * (1 - 2 * int64_t{reader.bits(kSigns, 1)});
}

/// `run` is the first one, which has been read.
void readAcCoefficients(StripeReader& reader, unsigned run, int64_t stepScale, Matrix& coefficients) {
    constexpr unsigned kLastPosition = kTexelsPerBlock - 1;
    for (unsigned position = 1; run != kEndOfPlane; ++position) {
        position += run;
        if (position > kLastPosition) {
            reader.reject(kAcCoefficients, FindingCode::StreamOverruns,
                          "a run leads to coefficient {}, and the last is 15", position);
            return;
        }
        const unsigned magnitude = reader.byte(kAcCoefficients);
        if (magnitude == 0) {
            reader.reject(kAcCoefficients, FindingCode::InvalidCode, "coefficient {} has a magnitude of 0", position);
            return;
        }
        coefficients[kZigzag[position]] = withNextSign(reader, dequantise(position, magnitude, stepScale));
        run = position == kLastPosition ? kEndOfPlane : reader.byte(kAcCoefficients);
    }
}

/// The inverse DCT of four values, which are `stride` apart. Its even and odd halves are each found once.
void transformLine(Matrix& matrix, unsigned first, unsigned stride) {
    constexpr int64_t kHalf = kOne / 2;
    constexpr int64_t kCosine = 42813; // cos(π/8) ÷ √2
    constexpr int64_t kSine = 17734;   // sin(π/8) ÷ √2
    const auto at = [&](unsigned i) -> int64_t& { return matrix[first + i * stride]; };
    const int64_t outerEven = (at(0) + at(2)) * kHalf;
    const int64_t innerEven = (at(0) - at(2)) * kHalf;
    const int64_t outerOdd = at(1) * kCosine + at(3) * kSine;
    const int64_t innerOdd = at(1) * kSine - at(3) * kCosine;
    at(0) = rounded(outerEven + outerOdd);
    at(1) = rounded(innerEven + innerOdd);
    at(2) = rounded(innerEven - innerOdd);
    at(3) = rounded(outerEven - outerOdd);
}

/// A negative sum is clamped to 0, so its halves may go either way.
constexpr int16_t wholeChange(int64_t sample) {
    return static_cast<int16_t>((sample + kOne / 2) >> kFractionBits);
}

} // namespace

BlockValues readDctWeights(StripeReader& reader, const Quantiser& quantiser, bool hasSignedDc,
                           const BlockValues& predicted) {
    int64_t dc = int64_t{reader.byte(kDcMagnitudes)} * (kFullWeight >> quantiser.selectorBits) * kOne;
    if (hasSignedDc)
        dc = withNextSign(reader, dc);

    std::array<int16_t, kTexelsPerBlock> changes;
    if (const unsigned run = reader.byte(kAcCoefficients); run == kEndOfPlane) {
        // Each pass halves a lone DC exactly.
        changes.fill(wholeChange(dc / 4));
    } else {
        Matrix matrix{dc};
        readAcCoefficients(reader, run, stepScaleOf(quantiser), matrix);
        for (unsigned column = 0; column < kBlockSide; ++column)
            transformLine(matrix, column, kBlockSide);
        for (unsigned row = 0; row < kBlockSide; ++row)
            transformLine(matrix, row * kBlockSide, 1);
        std::ranges::transform(matrix, changes.begin(), wholeChange);
    }

    BlockValues weights;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        const auto sum = static_cast<int16_t>(predicted[texel] + changes[texel]);
        weights[texel] = static_cast<uint8_t>(std::clamp<int16_t>(sum, 0, kFullWeight));
    }
    return weights;
}

} // namespace texscope::xubc7
