#pragma once

#include "core/channel_layout.h"

/// The inner loops of scoring, in the widest vector instructions that the processor has. All give the same results.
namespace texscope::kernels {

/// Sums of products of the channels' errors. Being whole numbers, they add up the same in any order, and the error in
/// luma follows from them exactly.
struct ErrorSums {
    std::array<int64_t, 4> squares{};
    std::array<int64_t, 3> withNext{}; ///< Red × green, green × blue, blue × red.
    int64_t alphaWeighted = 0;         ///< The colour's squares, each times the reference's alpha.
    int64_t alpha = 0;
    uint8_t largest = 0;

    void add(const ErrorSums& other);
};

/// For each channel of the reference, `sources` has the channel of `texels` to score against it, or `kZero` for none.
void sumErrors(std::span<const Rgba> texels, const Rgba* reference, Swizzle sources, bool weighsByAlpha,
               ErrorSums& sums);

/// `out[x]` is the sum of `weights[i] * first[i * stride + x]`.
void weightedSum(const float* first, size_t stride, std::span<const float> weights, std::span<float> out);

} // namespace texscope::kernels
