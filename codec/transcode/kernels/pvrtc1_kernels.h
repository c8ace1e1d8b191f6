#pragma once

#include "transcode/kernels/kernels.h"

#include <vector>

namespace texscope::kernels {

/// The corners of each block's bounding box, packed like texels.
struct BoundingBoxes {
    Batch smallest;
    Batch largest;
};

/// Replaces each texel by its brightness, which is the sum of its channels. Gives the bounds that the texels had.
[[nodiscard]] BoundingBoxes toBrightness(TexelBatch& texels, bool withAlpha);

/// The brightness of a row of PVRTC1 blocks.
struct BrightnessRow {
    explicit BrightnessRow(uint32_t blocks)
        : endpointA(blocks + 2 + kBatch), endpointB(blocks + 2 + kBatch), batches(divideRoundingUp(blocks, kBatch)) {}

    [[nodiscard]] int32_t& atTexel(size_t block, unsigned texel) {
        return batches[block / kBatch].texels[texel][block % kBatch];
    }

    /// Block x has entry x + 1, and the entries before and after the row wrap round to its other end. `kBatch` spare
    /// entries follow, so that whole vectors can be loaded.
    std::vector<int32_t> endpointA;
    std::vector<int32_t> endpointB;
    std::vector<TexelBatch> batches; ///< The brightness that each texel should have.
};

/// The row above, the row itself and the row below.
using BrightnessRows = std::array<const BrightnessRow*, 3>;

/// For each texel of the middle row, the selector whose brightness is nearest to its own, in two bits.
void choosePvrtcSelectors(const BrightnessRows& rows, std::span<Batch> selectors);

} // namespace texscope::kernels
