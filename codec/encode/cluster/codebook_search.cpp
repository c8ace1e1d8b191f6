// `SelectorSetSearch` adds costs in saturating bytes, so that one instruction serves up to 64 selector sets. A byte is
// precise enough only if the costs of interest fill its range. The first scan therefore scales the caller's budget to
// a byte. If the winner turns out to be far below that, the search zooms in on it and scans again.
#include "encode/cluster/codebook_search.h"

#include <algorithm>
#include <cmath>

namespace texscope::cluster {
namespace {

using fitting::SelectorSetSearch;

/// The byte that the budget is scaled to. It is a little below saturation, so that a set which is just within the
/// budget is not lost when some of its terms round up.
constexpr float kScaledBudget = 250;

/// A scaled cost is a sum of 17 rounded terms, and can be off by up to 9. A winner that costs less than this may owe
/// its place to that, so the search scans again. A higher value finds the best set more often, for more scans.
constexpr uint8_t kLeastTrustedCost = 48;

/// The next budget is the winner's cost plus this. It is more than the rounding, so the winner stays within it.
constexpr int kRoundingMargin = 12;

/// Each further scan magnifies the costs at least four times.
constexpr int kMostScans = 3;

/// Keeps the division by the class unit finite when all sets have the same price.
constexpr float kLeastPriceRange = 1e-3F;

} // namespace

CodebookSearch::CodebookSearch(const State& state)
    : prices_(state), palettes_(state.palettes()), endpointSearch_(palettes_),
      setSearch_(state.books.selectors, state.job.model.colorCount),
      lowestSetPrice_(std::ranges::min(prices_.selectorSets)),
      classUnit_(std::max(std::ranges::max(prices_.selectorSets) - lowestSetPrice_, kLeastPriceRange) /
                 SelectorSetSearch::kLastClass / SelectorSetSearch::kLastClass) {
    for (size_t set = 0; set < prices_.selectorSets.size(); ++set) {
        const float units = (prices_.selectorSets[set] - lowestSetPrice_) / classUnit_;
        setSearch_.setPriceClass(set, static_cast<uint8_t>(std::lround(std::sqrt(units))));
    }
}

SelectorSetSearch::ClassPrices CodebookSearch::classPricesAt(float scale) const {
    SelectorSetSearch::ClassPrices prices;
    for (int priceClass = 0; priceClass <= SelectorSetSearch::kLastClass; ++priceClass) {
        const float price = static_cast<float>(priceClass * priceClass) * (classUnit_ * scale);
        prices[priceClass] =
            static_cast<uint8_t>(static_cast<int>(std::min(price, float{SelectorSetSearch::kSaturated})));
    }
    return prices;
}

std::optional<uint16_t> CodebookSearch::bestSelectorSet(const fitting::SelectorErrors& errors, float budget) const {
    for (int scan = 1;; ++scan) {
        const float scale = kScaledBudget / std::max(budget, 1.0F);
        const SelectorSetSearch::Match match = setSearch_.best(errors, scale, classPricesAt(scale));
        if (scan == 1 && match.cost == SelectorSetSearch::kSaturated)
            return std::nullopt;
        const bool hasNothingToGain = budget < Metric::kUnit;
        if (match.cost >= kLeastTrustedCost || scan == kMostScans || hasNothingToGain)
            return static_cast<uint16_t>(match.index);
        budget = static_cast<float>(match.cost + kRoundingMargin) / scale;
    }
}

} // namespace texscope::cluster
