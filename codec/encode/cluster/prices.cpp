#include "encode/cluster/state.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace texscope::cluster {
namespace {

struct Counts {
    explicit Counts(const State& state)
        : deltas(state.books.endpoints.size()), endpoints(deltas.size()), selectors(state.books.selectors.size()) {
        for (size_t plane = 0; plane < state.job.planes.size(); ++plane) {
            const Extent extent = state.extentOf(plane);
            for (uint32_t i = 0; i < extent.area(); ++i)
                add(state, {state, plane, i % extent.width, i / extent.width},
                    state.blocks[state.firstOfPlane[plane] + i]);
        }
    }

    void add(const State& state, const Neighbours& neighbours, const IndexedBlock& block) {
        const Way way = neighbours.wayTo(block);
        ++ways[way];
        ++endpoints[block.endpoint];
        if (way == kNew)
            ++deltas[deltaBetween(neighbours.lastEndpoint, block.endpoint, deltas.size())];
        if (way != kSkip)
            ++(state.job.syntax.repeatsSelectors && block.selector == neighbours.lastSelector
                   ? repeats
                   : selectors[block.selector]);
    }

    std::array<uint32_t, kWays> ways{};
    std::vector<uint32_t> deltas;
    std::vector<uint32_t> endpoints;
    std::vector<uint32_t> selectors;
    uint32_t repeats = 0;
};

float sumOf(std::span<const uint32_t> counts) {
    return static_cast<float>(std::reduce(counts.begin(), counts.end()));
}

float bitsOf(float count, float total) {
    return std::log2(std::max(total, count) / count);
}

} // namespace

Neighbours::Neighbours(const State& state, size_t plane, uint32_t x, uint32_t y) {
    const Plane& source = state.job.planes[plane];
    const Syntax& syntax = state.job.syntax;
    const size_t width = state.extentOf(plane).width;
    const size_t inPlane = y * width + x;
    const IndexedBlock* here = &state.blocks[state.firstOfPlane[plane] + inPlane];
    const auto offer = [&](Way way, uint32_t left, uint32_t up, uint16_t IndexedBlock::*half) {
        const bool isInReach = syntax.refersWithinChunks ? x % 2 >= left && y % 2 >= up : x >= left && y >= up;
        if (isInReach && (source.partner == nullptr ||
                          source.partner->row(y - up)[x - left].*half == source.partner->row(y)[x].endpoint))
            endpoints[way] = (here - left - up * width)->*half;
    };
    offer(kLeft, 1, 0, &IndexedBlock::secondEndpoint);
    offer(kAbove, 0, 1, &IndexedBlock::endpoint);
    if (syntax.refersAboveLeft)
        offer(kAboveLeft, 1, 1, &IndexedBlock::secondEndpoint);
    if (source.previousFrame) {
        const IndexedBlock& earlier = state.blocks[state.firstOfPlane[*source.previousFrame] + inPlane];
        endpoints[kSkip] = earlier.endpoint;
        skipSelector = earlier.selector;
    }
    if (x > 0 || y > 0) {
        lastEndpoint = (here - 1)->secondEndpoint;
        lastSelector = (here - 1)->selector;
    }
}

Way Neighbours::wayTo(const IndexedBlock& block) const {
    const auto* first = endpoints.begin() + (block.selector == skipSelector ? kSkip : kLeft);
    return static_cast<Way>(std::find(first, endpoints.end(), block.endpoint) - endpoints.begin());
}

/// Before the first assignment the counts say nothing, and all entries cost the same.
Prices::Prices(const State& state) : endpoints(state.books.endpoints.size()), selectors(state.books.selectors.size()) {
    const Job& job = state.job;
    const size_t count = endpoints.size();
    deltas.resize(2 * count + fitting::PaletteSearch::kGroup);
    if (!state.hasSelectors) {
        ways = {job.bitPrice, job.bitPrice, 1.5F * job.bitPrice, 3 * job.bitPrice, job.bitPrice};
        std::ranges::fill(deltas, job.bitPrice * 0.8F * (1 + std::log2(static_cast<float>(count))));
        repeatedSelector = 3 * job.bitPrice;
        std::ranges::fill(selectors, job.bitPrice * std::log2(static_cast<float>(selectors.size())));
        return;
    }
    const Counts counts(state);
    const auto priceOf = [&](float uses, float total) { return job.bitPrice * bitsOf(uses, total); };
    const auto shareOf = [&](float entryBits, uint32_t uses) {
        return job.bitPrice * entryBits / static_cast<float>(std::max(uses, 1U));
    };
    for (size_t way = 0; way < kWays; ++way)
        ways[way] = priceOf(static_cast<float>(counts.ways[way]) + 1, sumOf(counts.ways));
    const float allDeltas = static_cast<float>(counts.ways[kNew]) + 0.3F * static_cast<float>(count);
    for (size_t i = 0; i < count; ++i) {
        // A delta that no block has yet is about as likely as those beside it.
        const auto uses = static_cast<float>(2 * counts.deltas[i] + counts.deltas[(i + 1) % count] +
                                             counts.deltas[(i + count - 1) % count]) /
                          4;
        deltas[i] = deltas[i + count] = ways[kNew] + priceOf(uses + 0.3F, allDeltas);
        endpoints[i] = shareOf(endpointEntryBits(job.model), counts.endpoints[i]);
    }
    const float allSelectors = sumOf(counts.selectors) + static_cast<float>(counts.repeats);
    // No Huffman code is shorter than a bit, but repeats make runs.
    repeatedSelector = priceOf(static_cast<float>(counts.repeats) + 1, allSelectors);
    for (size_t i = 0; i < selectors.size(); ++i)
        selectors[i] =
            std::max(job.bitPrice, priceOf(static_cast<float>(std::max(counts.selectors[i], 1U)), allSelectors)) +
            shareOf(selectorEntryBits(job.model), counts.selectors[i]);
}

} // namespace texscope::cluster
