// Predicts a block's weights from those of earlier blocks (docs/xubc7.md, "Weight prediction").
//
// Seventeen predictors extend the adjacent blocks into this one, much as a video codec's intra prediction does with
// colours. The others copy the weights of one nearby block. A contrast then inverts or halves the result about its
// mean.

#include "payload/xubc7/weights.h"

#include <algorithm>
#include <numeric>

namespace texscope::xubc7 {
namespace {

enum Predictor : uint8_t {
    kNothing,
    kLeftEdge,
    kUpperEdge,
    kEdgesByDistance,
    kLeftMirrored,
    kAboveMirrored,
    kMeanOfEdges,
    kEdgesBySquaredDistance,
    kGradient,
    kDampedGradient,
    kMeanOfCorners,
    kBetweenCorners,
    kUpperEdgeToCorners,
    kMedian,
    kEdgesByChange,
    kSlopes,
    kDownLeft,
    kDownRight,
};
static_assert(kDownRight + 1 == kFirstCopyingPredictor);

constexpr unsigned kInvertsContrast = 1;
constexpr unsigned kHalvesContrast = 2;

/// One plane of a block's weights.
struct Plane {
    const BlockValues& weights;

    int operator()(int x, int y) const { return weights[x + 4 * y]; }
};

template <class WeightAt>
BlockValues forEachTexel(const WeightAt& weightAt) {
    BlockValues weights;
    for (int y = 0; y < 4; ++y) {
        for (int x = 0; x < 4; ++x)
            weights[x + 4 * y] = static_cast<uint8_t>(weightAt(x, y));
    }
    return weights;
}

constexpr int clampWeight(int value) {
    return std::clamp(value, 0, kFullWeight);
}

/// The weighted mean of two weights.
constexpr int mix(int first, int firstShare, int second, int secondShare) {
    const auto shares = static_cast<unsigned>(firstShare + secondShare);
    return static_cast<int>((static_cast<unsigned>(first * firstShare + second * secondShare) + shares / 2) / shares);
}

/// Entry `middle` of a line of weights, blurred with the two beside it.
constexpr int smoothed(const std::array<int, 9>& line, int middle) {
    return (line[middle - 1] + 2 * line[middle] + line[middle + 1] + 2) / 4;
}

/// The tilted plane that fits the two edges.
BlockValues fitSlopes(Plane left, Plane above) {
    int sum = 0;
    for (int i = 0; i < 4; ++i)
        sum += above(i, 3) + left(3, i);
    const int across = 3 * (above(3, 3) - above(0, 3)) + above(2, 3) - above(1, 3);
    const int down = 3 * (left(3, 3) - left(3, 0)) + left(3, 2) - left(3, 1);
    // A negative quotient is clamped to 0, so it does not matter which way it was rounded.
    return forEachTexel(
        [&](int x, int y) { return clampWeight((5 * sum + across * (4 * x - 1) + down * (4 * y - 1) + 20) / 40); });
}

BlockValues fromTwoEdges(unsigned predictor, Plane left, Plane above) {
    switch (predictor) {
    case kEdgesByDistance:
        return forEachTexel([&](int x, int y) { return mix(left(3, y), 4 - x, above(x, 3), 4 - y); });
    case kMeanOfEdges:
        return forEachTexel([&](int x, int y) { return mix(left(3, y), 1, above(x, 3), 1); });
    case kEdgesBySquaredDistance:
        return forEachTexel(
            [&](int x, int y) { return mix(left(3, y), (4 - x) * (4 - x), above(x, 3), (4 - y) * (4 - y)); });
    default:
        ASSERT(predictor == kSlopes);
        return fitSlopes(left, above);
    }
}

BlockValues fromEdgesAndCorner(unsigned predictor, Plane left, Plane above, int corner) {
    const auto gradient = [&](int x, int y) { return clampWeight(left(3, y) + above(x, 3) - corner); };
    switch (predictor) {
    case kGradient:
        return forEachTexel(gradient);
    case kDampedGradient:
        return forEachTexel(
            [&](int x, int y) { return mix(gradient(x, y), 1, mix(left(3, y), 4 - x, above(x, 3), 4 - y), 1); });
    case kMedian:
        return forEachTexel([&](int x, int y) {
            return std::clamp(gradient(x, y), std::min(left(3, y), above(x, 3)), std::max(left(3, y), above(x, 3)));
        });
    case kEdgesByChange:
        return forEachTexel([&](int x, int y) {
            return mix(left(3, y), std::abs(left(3, y) - corner) + 1, above(x, 3), std::abs(above(x, 3) - corner) + 1);
        });
    default:
        ASSERT(predictor == kDownRight);
        const std::array border = {left(3, 3),  left(3, 2),  left(3, 1),  left(3, 0), corner,
                                   above(0, 3), above(1, 3), above(2, 3), above(3, 3)};
        return forEachTexel([&](int x, int y) { return smoothed(border, 4 + x - y); });
    }
}

BlockValues betweenCorners(Plane aboveLeft, Plane aboveRight) {
    return forEachTexel([&](int x, int y) { return mix(aboveLeft(3, y), 3 - x, aboveRight(0, y), x); });
}

BlockValues downLeft(Plane above, Plane aboveRight) {
    const std::array border = {above(0, 3),      above(1, 3),      above(2, 3),      above(3, 3),     aboveRight(0, 3),
                               aboveRight(1, 3), aboveRight(2, 3), aboveRight(3, 3), aboveRight(3, 3)};
    return forEachTexel([&](int x, int y) { return smoothed(border, 1 + x + y); });
}

BlockValues extendNeighbours(const Neighbours& neighbours, unsigned predictor, unsigned plane) {
    // Only the blocks that the predictor uses may be looked up, since the others need not exist.
    const auto at = [&](Offset offset) { return Plane{neighbours.named(offset, kPredictors).weights[plane]}; };
    switch (predictor) {
    case kNothing:
        return {};
    case kLeftEdge:
        return forEachTexel([left = at(kLeft)](int /*x*/, int y) { return left(3, y); });
    case kUpperEdge:
        return forEachTexel([above = at(kAbove)](int x, int /*y*/) { return above(x, 3); });
    case kLeftMirrored:
        return forEachTexel([left = at(kLeft)](int x, int y) { return left(3 - x, y); });
    case kAboveMirrored:
        return forEachTexel([above = at(kAbove)](int x, int y) { return above(x, 3 - y); });
    case kEdgesByDistance:
    case kMeanOfEdges:
    case kEdgesBySquaredDistance:
    case kSlopes:
        return fromTwoEdges(predictor, at(kLeft), at(kAbove));
    case kMeanOfCorners:
        return forEachTexel([first = at(kAboveLeft), second = at(kAboveRight)](int x, int y) {
            return mix(first(x, y), 1, second(x, y), 1);
        });
    case kBetweenCorners:
        return betweenCorners(at(kAboveLeft), at(kAboveRight));
    case kUpperEdgeToCorners: {
        const BlockValues corners = betweenCorners(at(kAboveLeft), at(kAboveRight));
        return forEachTexel(
            [&, above = at(kAbove)](int x, int y) { return mix(above(x, 3), 4 - y, Plane{corners}(x, y), 1 + y); });
    }
    case kDownLeft:
        return downLeft(at(kAbove), at(kAboveRight));
    default:
        return fromEdgesAndCorner(predictor, at(kLeft), at(kAbove), at(kAboveLeft)(3, 3));
    }
}

BlockValues withContrast(BlockValues weights, unsigned contrast) {
    const int mean = (std::accumulate(weights.begin(), weights.end(), 0) + 8) / 16;
    if ((contrast & kInvertsContrast) != 0) {
        for (uint8_t& weight : weights)
            weight = static_cast<uint8_t>(clampWeight(2 * mean - weight));
    }
    if ((contrast & kHalvesContrast) != 0) {
        for (uint8_t& weight : weights)
            weight = static_cast<uint8_t>((weight + mean + 1) >> 1);
    }
    return weights;
}

} // namespace

BlockValues predictWeights(const Neighbours& neighbours, Prediction prediction, unsigned plane) {
    ASSERT(prediction.isValid());
    const unsigned predictor = prediction.predictor();
    const BlockValues weights =
        predictor >= kFirstCopyingPredictor
            ? neighbours.named(kReferences[predictor - kFirstCopyingPredictor], kPredictors).weights[plane]
            : extendNeighbours(neighbours, predictor, plane);
    return prediction.contrast() == 0 ? weights : withContrast(weights, prediction.contrast());
}

} // namespace texscope::xubc7
