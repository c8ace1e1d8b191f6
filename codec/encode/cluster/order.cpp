// Prunes and orders the codebooks. Neither changes a texel.
//
// A codebook stores each entry as a change from the one before, and a block stores its endpoint index as a delta from
// that of the previous block. Both are short if similar entries are close. The best order is a travelling salesman's
// path, so a greedy one stands in for it: always go on to the nearest entry that is left.
#include "encode/cluster/state.h"

#include <algorithm>
#include <map>

namespace texscope::cluster {
namespace {

/// How much of an endpoint's affinity is left after each move along the path. It halves in about 14 moves, so what
/// counts is adjacency to the last few entries, which are a small delta away.
constexpr float kAffinityDecay = 0.95F;
/// Keeps a decaying affinity from becoming a denormal number, which is slow.
constexpr float kAffinityFloor = 1e-6F;
/// Added to the distance of an endpoint that is on the path already.
constexpr float kVisitedPenalty = 1e20F;

/// What a changed selector costs beyond the size of the change. It makes the number of changes matter most.
constexpr int kChangedSelectorCost = 4;

/// Keeps the entries that `order` lists, and merges equal ones. Returns the new index for each old one.
template <class Entry>
std::vector<uint16_t> rearrange(std::vector<Entry>& entries, std::span<const uint32_t> order) {
    std::map<Entry, uint16_t> indexOfEntry;
    std::vector<Entry> kept;
    std::vector<uint16_t> newIndices(entries.size());
    for (const uint32_t old : order) {
        const auto [found, isNew] = indexOfEntry.emplace(entries[old], static_cast<uint16_t>(kept.size()));
        newIndices[old] = found->second;
        if (isNew)
            kept.push_back(entries[old]);
    }
    entries = std::move(kept);
    return newIndices;
}

void rearrangeEndpoints(State& state, std::span<const uint32_t> order) {
    const std::vector<uint16_t> newIndices = rearrange(state.books.endpoints, order);
    for (IndexedBlock& block : state.blocks) {
        block.endpoint = newIndices[block.endpoint];
        block.secondEndpoint = newIndices[block.secondEndpoint];
    }
}

void rearrangeSelectorSets(State& state, std::span<const uint32_t> order) {
    const std::vector<uint16_t> newIndices = rearrange(state.books.selectors, order);
    for (IndexedBlock& block : state.blocks)
        block.selector = newIndices[block.selector];
}

std::vector<uint32_t> indicesOfUsed(std::span<const uint8_t> isUsed) {
    std::vector<uint32_t> indices;
    for (uint32_t i = 0; i < isUsed.size(); ++i) {
        if (isUsed[i] != 0)
            indices.push_back(i);
    }
    return indices;
}

/// For each endpoint, the others that come just before or after it among the blocks, once for each time that they do.
std::vector<std::vector<uint16_t>> adjacentEndpoints(const State& state) {
    std::vector<std::vector<uint16_t>> adjacent(state.books.endpoints.size());
    for (size_t i = 1; i < state.blocks.size(); ++i) {
        const uint16_t from = state.blocks[i - 1].endpoint;
        const uint16_t to = state.blocks[i].endpoint;
        if (from != to) {
            adjacent[from].push_back(to);
            adjacent[to].push_back(from);
        }
    }
    return adjacent;
}

/// The first and then the last colour of every palette. Each coordinate has a list, so that loops over it vectorise.
std::array<std::vector<float>, 6> coordinatesOf(std::span<const Palette> palettes) {
    std::array<std::vector<float>, 6> coordinates;
    for (const Palette& palette : palettes) {
        for (unsigned c = 0; c < 3; ++c) {
            coordinates[c].push_back(palette.firstPoint()[c]);
            coordinates[3 + c].push_back(palette.lastPoint()[c]);
        }
    }
    return coordinates;
}

} // namespace

void prune(State& state) {
    std::vector<uint8_t> isEndpointUsed(state.books.endpoints.size());
    // Before the first assignment, no block has had the chance to use a selector set.
    std::vector<uint8_t> isSetUsed(state.books.selectors.size(), state.isAssigned ? 0 : 1);
    for (const IndexedBlock& block : state.blocks) {
        isEndpointUsed[block.endpoint] = 1;
        isEndpointUsed[block.secondEndpoint] = 1;
        isSetUsed[block.selector] = 1;
    }
    rearrangeEndpoints(state, indicesOfUsed(isEndpointUsed));
    rearrangeSelectorSets(state, indicesOfUsed(isSetUsed));
}

/// The distance is that of the colours, shortened by an affinity: how often the blocks have the endpoint next to those
/// that the path has just passed. The first shortens the codebook, and the second the deltas.
void orderEndpoints(State& state) {
    const size_t count = state.books.endpoints.size();
    const std::vector<std::vector<uint16_t>> adjacent = adjacentEndpoints(state);
    const std::array<std::vector<float>, 6> coordinates = coordinatesOf(state.palettes());
    std::vector<float> affinities(count);
    std::vector<float> penalties(count);

    // The path starts at the darkest endpoint.
    std::vector<float> distances(count);
    for (size_t i = 0; i < count; ++i)
        distances[i] = coordinates[kGreen][i] + coordinates[3 + kGreen][i];

    std::vector<uint32_t> order;
    while (order.size() < count) {
        const auto nearest = static_cast<uint32_t>(std::ranges::min_element(distances) - distances.begin());
        order.push_back(nearest);
        penalties[nearest] = kVisitedPenalty;
        for (const uint16_t other : adjacent[nearest])
            affinities[other] += 1;

        distances = penalties;
        for (const std::vector<float>& coordinate : coordinates) {
            const float from = coordinate[nearest];
            for (size_t i = 0; i < count; ++i)
                distances[i] += (coordinate[i] - from) * (coordinate[i] - from);
        }
        for (size_t i = 0; i < count; ++i) {
            distances[i] /= 1 + affinities[i];
            affinities[i] = affinities[i] * kAffinityDecay + kAffinityFloor;
        }
    }
    rearrangeEndpoints(state, order);
}

/// The search that finds a block's set finds the nearest set too, if it is given the changes as if they were errors.
/// A set that is on the path already moves to a price class that can never win.
void orderSelectorSets(State& state) {
    using fitting::SelectorSetSearch;
    const std::vector<BlockValues>& sets = state.books.selectors;
    SelectorSetSearch search(sets, state.job.model.colorCount);
    constexpr uint8_t kVisitedClass = SelectorSetSearch::kLastClass;
    SelectorSetSearch::ClassPrices prices{};
    prices[kVisitedClass] = SelectorSetSearch::kSaturated;
    static_assert(kTexelsPerBlock * (kChangedSelectorCost + kMostPaletteColors - 1) < SelectorSetSearch::kSaturated);

    fitting::SelectorErrors changes;
    changes.colorCount = state.job.model.colorCount;
    std::vector<uint32_t> order = {0};
    while (order.size() < sets.size()) {
        search.setPriceClass(order.back(), kVisitedClass);
        const BlockValues& last = sets[order.back()];
        for (unsigned selector = 0; selector < changes.colorCount; ++selector) {
            for (unsigned i = 0; i < kTexelsPerBlock; ++i) {
                const int change = std::abs(static_cast<int>(selector) - last[i]);
                changes.bySelector[selector][i] = change == 0 ? 0 : kChangedSelectorCost + change;
            }
        }
        order.push_back(search.best(changes, 1, prices).index);
    }
    rearrangeSelectorSets(state, order);
}

} // namespace texscope::cluster
