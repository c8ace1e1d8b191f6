#pragma once

#include "payload/xuastc/block.h"

namespace texscope::xuastc {

/// The gap that ends a plane.
inline constexpr unsigned kLastGap = 64;

/// A plane's mean has 33 values with a fine range of weights, and otherwise 9.
[[nodiscard]] constexpr bool hasFineMean(RangeIndex weightRange) {
    return weightRange >= astc::rangeWithLevels(10);
}

/// What output `x` of a transform of `length` points takes of input `k`.
[[nodiscard]] float dctConstant(unsigned length, unsigned k, unsigned x);

/// Whole numbers from 0 to 64, in rows. There is room after them for the transform to write whole vectors.
using PlaneWeights = std::array<int32_t, astc::kMostWeights + kLongestSide>;

/// Undoes the weight DCT for the blocks of one slice.
class InverseDct {
public:
    InverseDct(Extent block, unsigned twiceQuality);

    /// The factor of every step of the quantiser in that plane.
    [[nodiscard]] float scaleOf(const Block& block, unsigned plane) const;

    void transform(const Configuration& configuration, float scale, unsigned mean,
                   std::span<const Coefficient> coefficients, PlaneWeights& weights) const;

private:
    [[nodiscard]] float dequantise(int coefficient, unsigned x, unsigned y, float scale) const;
    template <size_t Lanes>
    void transformIn(Extent grid, float scale, float mean, std::span<const Coefficient> coefficients,
                     PlaneWeights& weights) const;

    /// The steps at a scale of 1, by row and column.
    std::array<std::array<float, kLongestSide>, kLongestSide> steps_{};
    float qualityFactor_ = 0;
};

} // namespace texscope::xuastc
