#include "fitting/endpoint_model.h"

#include <algorithm>
#include <cfloat>

namespace texscope::fitting {
namespace {

class Descent {
public:
    Descent(const EndpointModel& model, const Metric& metric, const SelectorMeans& means)
        : model_(model), metric_(metric), counts_(means.counts) {
        for (unsigned step = 0; step < model.steps; ++step)
            targets_[step] = metric.map(means.colors[step]);
    }

    bool offer(const QuantisedEndpoints& code) {
        const std::optional<Shades> shades = model_.shades(code);
        float error = 0;
        for (unsigned step = 0; shades && step < model_.steps; ++step)
            error += counts_[step] * squaredDistance(metric_.map((*shades)[step]), targets_[step]);
        if (!shades || error >= least_)
            return false;
        least_ = error;
        best_ = code;
        return true;
    }

    /// Moves `count` fields by one, all the same way.
    bool move(unsigned first, unsigned count) {
        for (const int by : {-1, 1}) {
            QuantisedEndpoints code = best_;
            for (unsigned field = first; field < first + count; ++field)
                code[field] = static_cast<uint8_t>(std::clamp<int>(code[field] + by, 0, model_.largest[field]));
            if (code != best_ && offer(code))
                return true;
        }
        return false;
    }

    [[nodiscard]] const QuantisedEndpoints& best() const { return best_; }

private:
    const EndpointModel& model_;
    const Metric& metric_;
    std::array<float, 8> counts_;
    std::array<Metric::Point, 8> targets_{};
    QuantisedEndpoints best_{};
    float least_ = FLT_MAX;
};

} // namespace

SelectorMeans::SelectorMeans(const SelectorSums& sums) {
    for (unsigned step = 0; step < 8; ++step) {
        counts[step] = static_cast<float>(sums.bySelector[step][3]);
        for (unsigned c = 0; c < 3 && counts[step] != 0; ++c)
            colors[step][c] = static_cast<float>(sums.bySelector[step][c]) / counts[step];
    }
}

QuantisedEndpoints refit(const EndpointModel& model, const Metric& metric, const SelectorSums& sums,
                         QuantisedEndpoints start) {
    constexpr int kMostRounds = 8;
    const SelectorMeans means(sums);
    Descent descent(model, metric, means);
    descent.offer(start);
    model.propose(means, [&](const QuantisedEndpoints& code) { descent.offer(code); });
    for (int round = 0; round < kMostRounds; ++round) {
        bool hasMoved = descent.move(0, 3);
        for (unsigned field = 0; field < 6; ++field)
            hasMoved = descent.move(field, 1) || hasMoved;
        if (!hasMoved)
            break;
    }
    return descent.best();
}

BlockFit withBestSelectors(const EndpointModel& model, const Metric& metric, const Points& points,
                           const QuantisedEndpoints& code) {
    const SelectorErrors errors(points, model.palette(code, metric));
    return {code, errors.bestSelectors(), errors.least()};
}

BlockFit fitBlock(const EndpointModel& model, const Metric& metric, const BlockTexels& tile, unsigned rounds) {
    const Points points(tile, metric);
    BlockFit best = withBestSelectors(model, metric, points, model.guess(tile));
    const auto tryOut = [&](const BlockValues& steps) {
        SelectorSums sums;
        for (unsigned i = 0; i < 16; ++i)
            sums.add(tile[i], steps[i]);
        const BlockFit fit = withBestSelectors(model, metric, points, refit(model, metric, sums, best.code));
        const bool isBetter = fit.error < best.error;
        best = isBetter ? fit : best;
        return isBetter;
    };
    for (unsigned round = 0; round < rounds && best.error != 0 && tryOut(best.steps); ++round) {
    }
    // One step alone reaches colours between the stored ones, which suits a nearly flat block.
    const int32_t nearlyFlat = static_cast<int32_t>(Metric::kUnit) * 16 * 12;
    for (uint8_t step = 0; step < 4 && rounds != 0 && best.error != 0 && best.error < nearlyFlat; ++step) {
        BlockValues steps;
        steps.fill(step);
        tryOut(steps);
    }
    return best;
}

} // namespace texscope::fitting
