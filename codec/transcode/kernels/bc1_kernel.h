#pragma once

#include "transcode/kernels/kernels.h"

namespace texscope::kernels {

/// The selectors that a fit starts from, in the lanes where `isGiven` is 1. Each texel has two bits.
struct Bc1Starts {
    Batch selectors{};
    Batch isGiven{};
};

struct Bc1Fits {
    Batch firsts{}; ///< Endpoints in 565, which are not yet ordered as BC1 needs them.
    Batch seconds{};
    Batch selectors{}; ///< Two bits for each texel, counted from the first endpoint.
    Batch isSolid{};   ///< 1 if all texels have one colour.
};

/// Fits the first `count` blocks by one round of least squares, or two for high quality. A block without given
/// selectors starts from those along its principal axis.
[[nodiscard]] Bc1Fits fitBc1(const TexelBatch& texels, size_t count, const Bc1Starts& starts, Quality quality);

} // namespace texscope::kernels
