// The rate model. A Huffman code gives a symbol that makes up a share p of its stream about -log2(p) bits, so counting
// the symbols of one round predicts the bits of the next without writing anything. One model serves ETC1S and both CRN
// bitstreams. It leaves out their finer points, such as the ETC1S selector history, so it is only an estimate.
#include "encode/cluster/prices.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace texscope::cluster {
namespace {

/// An endpoint of BC1 has two colours. Those of the other models have one colour or two values.
constexpr float kTwoColorEndpointBits = 26;
constexpr float kOtherEndpointBits = 13;
/// The fields of a selector set have 32 bits for four colours, and 48 for eight.
constexpr float kFourColorSetBits = 26;
constexpr float kEightColorSetBits = 46;

/// Guesses for the first round, when there is nothing to count. The predictions are in the order of `Prediction`.
constexpr std::array<float, kPredictionCount> kFirstPredictionBits = {1, 1, 1.5F, 3, 1};
constexpr float kFirstRepeatBits = 3;
/// The endpoints are ordered so that deltas are small, which is taken to save a fifth of the bits of a plain index.
constexpr float kFirstDeltaShare = 0.8F;

/// Added to the count of every delta, so that one which no block uses yet has a finite price.
constexpr float kUnseenDeltaCount = 0.3F;

/// How often the blocks use each symbol and each entry.
struct Counts {
    explicit Counts(const State& state)
        : deltas(state.books.endpoints.size()), endpoints(deltas.size()), selectorSets(state.books.selectors.size()) {
        for (size_t plane = 0; plane < state.job.planes.size(); ++plane) {
            const Extent extent = state.extentOf(plane);
            size_t block = state.firstBlockOfPlane[plane];
            for (uint32_t y = 0; y < extent.height; ++y) {
                for (uint32_t x = 0; x < extent.width; ++x)
                    add(state.blocks[block++], Neighbours(state, plane, x, y), state.job.syntax);
            }
        }
    }

    void add(const IndexedBlock& block, const Neighbours& neighbours, const Syntax& syntax) {
        ++endpoints[block.endpoint];
        if (neighbours.isCopyOfPreviousFrame(block.endpoint, block.selector)) {
            ++predictions[kFromPreviousFrame];
            return;
        }
        const Prediction prediction = neighbours.predictionWithinFrame(block.endpoint);
        ++predictions[prediction];
        if (prediction == kUnpredicted)
            ++deltas[deltaBetween(neighbours.previousEndpoint, block.endpoint, deltas.size())];
        if (syntax.repeatsSelectorSets && block.selector == neighbours.previousSelectorSet)
            ++repeats;
        else
            ++selectorSets[block.selector];
    }

    /// A delta that no block uses yet is about as likely as those beside it, so the counts are blurred.
    [[nodiscard]] float smoothedDelta(size_t delta) const {
        const uint32_t below = deltas[(delta + deltas.size() - 1) % deltas.size()];
        const uint32_t above = deltas[(delta + 1) % deltas.size()];
        return static_cast<float>(below + 2 * deltas[delta] + above) / 4 + kUnseenDeltaCount;
    }

    std::array<uint32_t, kPredictionCount> predictions{};
    std::vector<uint32_t> deltas;
    std::vector<uint32_t> endpoints;
    std::vector<uint32_t> selectorSets;
    uint32_t repeats = 0;
};

float sumOf(std::span<const uint32_t> counts) {
    return static_cast<float>(std::reduce(counts.begin(), counts.end()));
}

/// The length of an ideal code for a symbol that is `count` of a stream's `total`.
float codeBits(float count, float total) {
    return std::log2(std::max(total, count) / count);
}

float atLeastOne(uint32_t count) {
    return static_cast<float>(std::max(count, 1U));
}

void guessPrices(Prices& prices, float bitPrice) {
    for (size_t prediction = 0; prediction < kPredictionCount; ++prediction)
        prices.predictions[prediction] = bitPrice * kFirstPredictionBits[prediction];
    const float unpredictedBits =
        kFirstPredictionBits[kUnpredicted] + std::log2(static_cast<float>(prices.endpoints.size()));
    std::ranges::fill(prices.deltas, bitPrice * kFirstDeltaShare * unpredictedBits);
    prices.repeatedSelectorSet = bitPrice * kFirstRepeatBits;
    std::ranges::fill(prices.selectorSets, bitPrice * std::log2(static_cast<float>(prices.selectorSets.size())));
}

void priceEndpoints(Prices& prices, const Counts& counts, const Job& job) {
    const float allPredictions = sumOf(counts.predictions);
    for (size_t prediction = 0; prediction < kPredictionCount; ++prediction) {
        const float uses = static_cast<float>(counts.predictions[prediction]) + 1;
        prices.predictions[prediction] = job.bitPrice * codeBits(uses, allPredictions);
    }

    const size_t entries = prices.endpoints.size();
    const float allDeltas =
        static_cast<float>(counts.predictions[kUnpredicted]) + kUnseenDeltaCount * static_cast<float>(entries);
    for (size_t delta = 0; delta < entries; ++delta) {
        const float bits = codeBits(counts.smoothedDelta(delta), allDeltas);
        prices.deltas[delta] = prices.predictions[kUnpredicted] + job.bitPrice * bits;
        prices.deltas[delta + entries] = prices.deltas[delta];
    }

    const float entryPrice = job.bitPrice * endpointEntryBits(job.model);
    for (size_t entry = 0; entry < entries; ++entry)
        prices.endpoints[entry] = entryPrice / atLeastOne(counts.endpoints[entry]);
}

void priceSelectorSets(Prices& prices, const Counts& counts, const Job& job) {
    const float total = sumOf(counts.selectorSets) + static_cast<float>(counts.repeats);
    // No Huffman code is shorter than one bit. Only a repeat can cost less, because repeats are coded as runs.
    prices.repeatedSelectorSet = job.bitPrice * codeBits(static_cast<float>(counts.repeats) + 1, total);
    const float entryPrice = job.bitPrice * selectorSetEntryBits(job.model);
    for (size_t entry = 0; entry < prices.selectorSets.size(); ++entry) {
        const float uses = atLeastOne(counts.selectorSets[entry]);
        prices.selectorSets[entry] = job.bitPrice * std::max(1.0F, codeBits(uses, total)) + entryPrice / uses;
    }
}

} // namespace

float endpointEntryBits(const fitting::EndpointModel& model) {
    const bool hasTwoColors = model.largestFields.back() != 0;
    return hasTwoColors ? kTwoColorEndpointBits : kOtherEndpointBits;
}

float selectorSetEntryBits(const fitting::EndpointModel& model) {
    return model.colorCount == 4 ? kFourColorSetBits : kEightColorSetBits;
}

Prices::Prices(const State& state)
    : deltas(2 * state.books.endpoints.size() + fitting::PaletteSearch::kGroupSize),
      endpoints(state.books.endpoints.size()), selectorSets(state.books.selectors.size()) {
    if (!state.isAssigned) {
        guessPrices(*this, state.job.bitPrice);
        return;
    }
    const Counts counts(state);
    priceEndpoints(*this, counts, state.job);
    priceSelectorSets(*this, counts, state.job);
}

} // namespace texscope::cluster
