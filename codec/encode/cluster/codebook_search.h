#pragma once

#include "encode/cluster/prices.h"

namespace texscope::cluster {

/// Both codebooks and their prices, laid out for the vector searches. All blocks of a round share one.
class CodebookSearch {
public:
    explicit CodebookSearch(const State& state);

    /// The endpoint with the least error plus price of its delta from `previous`, for selectors that are given.
    [[nodiscard]] uint16_t bestEndpoint(const fitting::PaletteSearch::Query& query, uint32_t previous) const {
        return static_cast<uint16_t>(endpointSearch_.best(query, prices_.deltasFrom(previous)));
    }

    /// The selector set with the least error plus price, for an endpoint that is given. A set is of interest only if
    /// it costs less than `budget` above the lower bound: the best selector for each texel, at the lowest price of any
    /// set. The search rounds, so the caller must work out the exact cost.
    [[nodiscard]] std::optional<uint16_t> bestSelectorSet(const fitting::SelectorErrors& errors, float budget) const;

    [[nodiscard]] const Prices& prices() const { return prices_; }
    [[nodiscard]] float lowestSelectorSetPrice() const { return lowestSetPrice_; }
    [[nodiscard]] const Palette& palette(uint32_t endpoint) const { return palettes_[endpoint]; }

private:
    [[nodiscard]] fitting::SelectorSetSearch::ClassPrices classPricesAt(float scale) const;

    Prices prices_;
    std::vector<Palette> palettes_;
    fitting::PaletteSearch endpointSearch_;
    fitting::SelectorSetSearch setSearch_;
    /// A set in price class c costs about `lowestSetPrice_ + c² × classUnit_`. Squares put more classes among the
    /// cheap sets, which are what most blocks choose from.
    float lowestSetPrice_;
    float classUnit_;
};

} // namespace texscope::cluster
