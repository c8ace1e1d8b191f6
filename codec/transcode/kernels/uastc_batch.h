#pragma once

#include "transcode/kernels/selector_kernels.h"
#include "transcode/strip.h"

namespace texscope {

/// Consecutive UASTC blocks, unpacked and painted. The lanes from `count` on hold earlier blocks.
struct UastcBatch {
    TexelBatch texels;
    std::array<uastc::Block, kBatch> blocks;
    size_t count = 0;

    void load(const uastc::PackedSurface& surface, size_t first, size_t end);
};

/// Like `mapBlocks`: `convert` gives a block for each lane.
template <class Convert>
void mapBatches(const uastc::PackedSurface& surface, const Strip& strip, const Convert& convert) {
    const size_t across = divideRoundingUp(surface.width, 4);
    UastcBatch batch;
    for (size_t first = strip.rows.first * across; first < strip.rows.end() * across; first += kBatch) {
        batch.load(surface, first, strip.rows.end() * across);
        const auto blocks = convert(batch);
        std::memcpy(&strip.out[first * sizeof blocks[0]], blocks.data(), batch.count * sizeof blocks[0]);
    }
}

[[nodiscard]] inline std::array<Bits128, kBatch> joined(const kernels::Words& first, const kernels::Words& second) {
    std::array<Bits128, kBatch> blocks;
    for (size_t lane = 0; lane < kBatch; ++lane)
        blocks[lane] = {first[lane], second[lane]};
    return blocks;
}

} // namespace texscope
