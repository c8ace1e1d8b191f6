#pragma once

#include "core/bytes.h"

#include <array>

namespace texscope::cluster {

template <size_t Size>
struct TreePoint {
    std::array<float, Size> place;
    float weight;
    uint32_t owner;
};

template <size_t Size>
struct Leaf {
    std::span<TreePoint<Size>> points;
    std::array<float, Size> mean;
};

/// What a split must gain, in weighted squared distance.
struct SplitPrice {
    float forEachPoint;
    float fixed;
    size_t mostLeaves;
};

/// Splits the points in two again and again, the most profitable split first, and sorts them by leaf.
template <size_t Size>
[[nodiscard]] std::vector<Leaf<Size>> splitIntoLeaves(std::span<TreePoint<Size>> points, const SplitPrice& price);

} // namespace texscope::cluster
