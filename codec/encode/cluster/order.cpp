#include "encode/cluster/state.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <map>
#include <numeric>

namespace texscope::cluster {
namespace {

using Index = uint16_t IndexedBlock::*;
constexpr std::array<Index, 2> kEndpointIndices = {&IndexedBlock::endpoint, &IndexedBlock::secondEndpoint};
constexpr std::array<Index, 1> kSelectorIndices = {&IndexedBlock::selector};

/// Keeps the entries that `order` lists, each once.
template <class Entry>
void rearrange(State& state, std::vector<Entry>& entries, std::span<const Index> indices,
               std::span<const uint32_t> order) {
    std::map<Entry, uint16_t> places;
    std::vector<Entry> kept;
    std::vector<uint16_t> moved(entries.size());
    for (const uint32_t old : order) {
        const auto [place, isNew] = places.emplace(entries[old], static_cast<uint16_t>(kept.size()));
        moved[old] = place->second;
        if (isNew)
            kept.push_back(entries[old]);
    }
    entries = std::move(kept);
    for (IndexedBlock& block : state.blocks) {
        for (const Index index : indices)
            block.*index = moved[block.*index];
    }
}

template <class Entry>
void dropUnused(State& state, std::vector<Entry>& entries, std::span<const Index> indices, bool keepsAll) {
    std::vector<uint8_t> isUsed(entries.size(), keepsAll ? 1 : 0);
    for (const IndexedBlock& block : state.blocks) {
        for (const Index index : indices)
            isUsed[block.*index] = 1;
    }
    std::vector<uint32_t> order;
    for (uint32_t i = 0; i < entries.size(); ++i) {
        if (isUsed[i] != 0)
            order.push_back(i);
    }
    rearrange(state, entries, indices, order);
}

} // namespace

void prune(State& state) {
    dropUnused(state, state.books.endpoints, kEndpointIndices, false);
    dropUnused(state, state.books.selectors, kSelectorIndices, !state.hasSelectors);
}

/// A path from the darkest. Its next entry is the nearest, where having often followed the last few counts as near.
void orderEndpoints(State& state) {
    const std::vector<Palette> palettes = state.palettes();
    const size_t count = palettes.size();
    std::vector<std::vector<uint16_t>> followers(count);
    for (size_t i = 1; i < state.blocks.size(); ++i) {
        if (const uint16_t from = state.blocks[i - 1].endpoint, to = state.blocks[i].endpoint; from != to) {
            followers[from].push_back(to);
            followers[to].push_back(from);
        }
    }
    std::array<std::vector<float>, 6> places;
    for (const Palette& palette : palettes) {
        for (unsigned c = 0; c < 6; ++c)
            places[c].push_back(palette.point(c < 3 ? 0 : palette.steps - 1)[c % 3]);
    }
    std::vector<float> ties(count);
    std::vector<float> distances(count);
    std::vector<float> barred(count);
    std::vector<uint32_t> order;
    std::ranges::transform(places[1], places[4], distances.begin(), std::plus());
    constexpr float kFading = 0.95F;
    while (order.size() < count) {
        const auto last = static_cast<uint32_t>(std::ranges::min_element(distances) - distances.begin());
        order.push_back(last);
        barred[last] = 1e20F;
        for (const uint16_t other : followers[last])
            ties[other] += 1;
        std::ranges::copy(barred, distances.begin());
        for (const std::vector<float>& place : places) {
            const float from = place[last];
            for (size_t i = 0; i < count; ++i)
                distances[i] += (place[i] - from) * (place[i] - from);
        }
        for (size_t i = 0; i < count; ++i) {
            distances[i] /= 1 + ties[i];
            ties[i] = ties[i] * kFading + 1e-6F;
        }
    }
    rearrange(state, state.books.endpoints, kEndpointIndices, order);
}

/// A path on which each entry differs from the last in the fewest texels.
void orderSelectors(State& state) {
    using fitting::SelectorSearch;
    const std::vector<BlockValues>& selectors = state.books.selectors;
    SelectorSearch search(selectors, state.job.model.steps);
    SelectorSearch::ClassPrices prices{};
    prices.back() = 255;
    fitting::SelectorErrors differences;
    differences.steps = state.job.model.steps;
    std::vector<uint32_t> order = {0};
    while (order.size() < selectors.size()) {
        search.setClass(order.back(), SelectorSearch::kLastClass);
        for (unsigned step = 0; step < differences.steps; ++step) {
            for (unsigned i = 0; i < 16; ++i) {
                const int away = std::abs(static_cast<int>(step) - selectors[order.back()][i]);
                differences.bySelector[step][i] = away == 0 ? 0 : 4 + away;
            }
        }
        order.push_back(search.best(differences, 1, prices).index);
    }
    rearrange(state, state.books.selectors, kSelectorIndices, order);
}

} // namespace texscope::cluster
