#pragma once

#include "encode/cluster/state.h"

namespace texscope::cluster {

/// Where a block gets its endpoint index from. If several would give the same index, the first is the one coded.
enum Prediction : uint8_t {
    kFromPreviousFrame, ///< It copies the selector set too, so the block needs no other symbol.
    kFromLeft,
    kFromAbove,
    kFromAboveLeft,
    kUnpredicted, ///< The index is coded as a delta from that of the previous block.
    kPredictionCount,
};

/// The indices that one block can repeat for few bits.
struct Neighbours {
    static constexpr uint32_t kNone = UINT32_MAX;

    /// `x` and `y` count blocks.
    Neighbours(const State& state, size_t plane, uint32_t x, uint32_t y);

    /// How the endpoint would be coded in a block that has a selector set of its own.
    [[nodiscard]] Prediction predictionWithinFrame(uint32_t endpoint) const {
        for (const Prediction prediction : {kFromLeft, kFromAbove, kFromAboveLeft}) {
            if (endpoints[prediction] == endpoint)
                return prediction;
        }
        return kUnpredicted;
    }
    [[nodiscard]] bool isCopyOfPreviousFrame(uint32_t endpoint, uint32_t selectorSet) const {
        return selectorSet == previousFrameSelectorSet && endpoint == endpoints[kFromPreviousFrame];
    }

    /// By `Prediction`.
    std::array<uint32_t, kUnpredicted> endpoints{kNone, kNone, kNone, kNone};
    uint32_t previousFrameSelectorSet = kNone;
    /// Those of the previous block, row by row.
    uint32_t previousEndpoint = 0;
    uint32_t previousSelectorSet = kNone;
};

} // namespace texscope::cluster
