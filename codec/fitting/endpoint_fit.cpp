// Fits an endpoint to texels whose selectors are given.
//
// The error of all texels with one selector is a constant plus their number times the error of their mean, so only the
// means are compared. Least squares gives the best endpoint in real numbers, but rounding and clamping can make a
// neighbouring one better. A descent over the stored fields therefore follows, which judges the real decoded colours.
#include "fitting/endpoint_model.h"

#include "blocks/channels.h"

#include <algorithm>
#include <cfloat>

namespace texscope::fitting {
namespace {

/// The descent starts near its goal and ends when no move helps, so this only bounds the worst case.
constexpr int kMostDescentRounds = 8;

/// A block with less error than this, 12 units a texel, is also tried as a single colour.
constexpr int32_t kNearlyFlatError = static_cast<int32_t>(Metric::kUnit) * int32_t{kTexelsPerBlock} * 12;
/// These are all of BC1's and ETC's selectors, and half of BC4's and EAC's.
constexpr uint8_t kSelectorsTriedAlone = 4;

class Descent {
public:
    Descent(const EndpointModel& model, const Metric& metric, const SelectorMeans& means)
        : model_(model), metric_(metric), counts_(means.counts) {
        for (unsigned selector = 0; selector < model.colorCount; ++selector)
            means_[selector] = metric.map(means.colors[selector]);
    }

    /// Returns whether it is the best so far.
    bool offer(const QuantisedEndpoints& endpoint) {
        const std::optional<PaletteColors> colors = model_.colorsOf(endpoint);
        if (!colors)
            return false;
        float error = 0;
        for (unsigned selector = 0; selector < model_.colorCount; ++selector)
            error += counts_[selector] * squaredDistance(metric_.map((*colors)[selector]), means_[selector]);
        if (error >= leastError_)
            return false;
        leastError_ = error;
        best_ = endpoint;
        return true;
    }

    /// Tries `count` fields one lower, and then one higher. Returns whether either helped.
    bool tryMoving(unsigned firstField, unsigned count) {
        for (const int change : {-1, 1}) {
            QuantisedEndpoints moved = best_;
            for (unsigned field = firstField; field < firstField + count; ++field)
                moved[field] =
                    static_cast<uint8_t>(std::clamp<int>(moved[field] + change, 0, model_.largestFields[field]));
            if (moved != best_ && offer(moved))
                return true;
        }
        return false;
    }

    [[nodiscard]] const QuantisedEndpoints& best() const { return best_; }

private:
    const EndpointModel& model_;
    const Metric& metric_;
    std::array<float, kMostPaletteColors> counts_;
    std::array<Metric::Point, kMostPaletteColors> means_{};
    QuantisedEndpoints best_{};
    float leastError_ = FLT_MAX;
};

} // namespace

SelectorMeans::SelectorMeans(const SelectorSums& sums) {
    for (unsigned selector = 0; selector < kMostPaletteColors; ++selector) {
        counts[selector] = static_cast<float>(sums.bySelector[selector][3]);
        if (counts[selector] == 0)
            continue;
        for (unsigned c = 0; c < 3; ++c)
            colors[selector][c] = static_cast<float>(sums.bySelector[selector][c]) / counts[selector];
    }
}

QuantisedEndpoints refit(const EndpointModel& model, const Metric& metric, const SelectorSums& sums,
                         QuantisedEndpoints start) {
    const SelectorMeans means(sums);
    Descent descent(model, metric, means);
    descent.offer(start);
    model.propose(means, [&](const QuantisedEndpoints& endpoint) { descent.offer(endpoint); });
    for (int round = 0; round < kMostDescentRounds; ++round) {
        // In a colour, the first three fields together change the brightness, which no one field can.
        bool hasMoved = descent.tryMoving(0, 3);
        for (unsigned field = 0; field < start.size(); ++field)
            hasMoved = descent.tryMoving(field, 1) || hasMoved;
        if (!hasMoved)
            break;
    }
    return descent.best();
}

BlockFit withBestSelectors(const EndpointModel& model, const Metric& metric, const Points& points,
                           const QuantisedEndpoints& endpoint) {
    const SelectorErrors errors(points, model.palette(endpoint, metric));
    return {.endpoint = endpoint, .selectors = errors.bestSelectors(), .error = errors.least()};
}

BlockFit fitBlock(const EndpointModel& model, const Metric& metric, const BlockTexels& texels, unsigned rounds) {
    const Points points(texels, metric);
    BlockFit best = withBestSelectors(model, metric, points, model.guess(texels));
    if (rounds == 0)
        return best;

    const auto improvesWith = [&](const BlockValues& selectors) {
        SelectorSums sums;
        sums.add(texels, selectors);
        const BlockFit fit = withBestSelectors(model, metric, points, refit(model, metric, sums, best.endpoint));
        if (fit.error >= best.error)
            return false;
        best = fit;
        return true;
    };
    for (unsigned round = 0; round < rounds && best.error != 0; ++round) {
        if (!improvesWith(best.selectors))
            break;
    }
    // If all texels take one selector, that colour can lie between those that the fields can store.
    if (best.error < kNearlyFlatError) {
        for (uint8_t selector = 0; selector < kSelectorsTriedAlone && best.error != 0; ++selector)
            improvesWith(uniformTexels(selector));
    }
    return best;
}

} // namespace texscope::fitting
