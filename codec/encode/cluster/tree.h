// Tree-structured vector quantisation. All points start in one leaf. A leaf is cut in two through its mean, across the
// axis along which its points spread most. The cut that gains most beyond its price is always made next, until none
// pays. A point takes part only in the cuts on its way down the tree, whereas k-means would compare it with every leaf.
#pragma once

#include "core/bytes.h"

#include <array>

namespace texscope::cluster {

template <size_t Dimensions>
struct TreePoint {
    std::array<float, Dimensions> position;
    float weight;
    uint32_t block; ///< For the caller, since the points are reordered.
};

template <size_t Dimensions>
struct Leaf {
    std::span<TreePoint<Dimensions>> points;
    std::array<float, Dimensions> mean;
};

/// The prices are in units of weight times squared distance.
struct SplitLimits {
    /// For each bit that the points' indices grow by.
    float indexBitPrice;
    /// For the new leaf itself.
    float entryPrice;
    size_t mostLeaves;
};

/// There must be a point. The points are reordered so that those of each leaf lie together.
template <size_t Dimensions>
[[nodiscard]] std::vector<Leaf<Dimensions>> splitIntoLeaves(std::span<TreePoint<Dimensions>> points,
                                                            const SplitLimits& limits);

} // namespace texscope::cluster
