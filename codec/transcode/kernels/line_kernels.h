#pragma once

#include "blocks/vector/batch.h"

#include <vector>

/// The transcodes that fit a line of four colours through a block's texels, many blocks at a time.
namespace texscope::kernels {

struct Bc1Fits {
    /// In: where `hasSteps` is not 0, the steps to start from. Out: those of the fit. Two bits for each texel.
    Batch steps{};
    Batch hasSteps{};
    Batch firsts{}; ///< 565.
    Batch seconds{};
    Batch isSolid{};
};
/// One round of least squares from the given steps, or from those along the principal axis.
void fitBc1(const TexelBatch& texels, size_t count, Bc1Fits& fits);

/// A row of BC7's mode 5. Each list has `kBatch` spare entries.
struct Mode5Row {
    /// Seven bits in each of three bytes.
    std::array<std::vector<int32_t>, 2> ends;
    std::vector<int32_t> steps;
};
/// The orange and the green of a row's base colours, in YCoCg times four, with the edge repeated at each end and the
/// same spare entries.
using ChromaRow = std::array<std::vector<int32_t>, 2>;

/// ETC1S has one hue a block, which shows as squares at coloured edges. Where a block's chroma differs from a
/// neighbour's, this keeps its luma, interpolates chroma between block centres, and fits the block again.
void filterChroma(const std::array<ChromaRow, 3>& chroma, size_t count, Mode5Row& row);

} // namespace texscope::kernels
