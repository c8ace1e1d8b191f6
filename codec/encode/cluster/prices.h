#pragma once

#include "encode/cluster/neighbours.h"

namespace texscope::cluster {

/// Estimates of the bits that one entry of a codebook takes, with the length of its Huffman code. The entries are
/// coded against each other, so they take fewer bits than their fields have.
[[nodiscard]] float endpointEntryBits(const fitting::EndpointModel& model);
[[nodiscard]] float selectorSetEntryBits(const fitting::EndpointModel& model);

/// What each choice of a block would cost, with Huffman codes that suit the choices of the last round. All are in the
/// metric's units.
struct Prices {
    explicit Prices(const State& state);

    /// The price of reaching each endpoint by a delta from `previous`, by the index of that endpoint. It includes
    /// `predictions[kUnpredicted]`, and can be read as far as `PaletteSearch` needs.
    [[nodiscard]] const float* deltasFrom(uint32_t previous) const { return &deltas[endpoints.size() - previous]; }

    std::array<float, kPredictionCount> predictions{};
    /// Deltas wrap around the codebook. They are listed twice, so that `deltasFrom` needs no modulo.
    std::vector<float> deltas;
    /// One block's share of storing the entry. It makes an entry that few blocks use dear, so that it dies out.
    std::vector<float> endpoints;
    /// The code for the index, and the same kind of share.
    std::vector<float> selectorSets;
    float repeatedSelectorSet = 0;
};

} // namespace texscope::cluster
