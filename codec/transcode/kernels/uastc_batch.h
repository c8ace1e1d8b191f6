#pragma once

#include "transcode/kernels/kernels.h"
#include "transcode/strip.h"

namespace texscope {

/// Consecutive UASTC blocks, unpacked for their hints and decoded for the kernels. The lanes from `count` on hold stale
/// blocks, whose results are dropped.
struct UastcBatch {
    TexelBatch texels;
    std::array<uastc::Block, kBatch> blocks;
    size_t count = 0;

    /// Takes as many of the blocks from `first` up to `end` as fit.
    void load(const uastc::PackedSurface& surface, size_t first, size_t end);
};

/// Like `mapBlocks`, but `convert` takes a batch and gives an array with a target block for each lane.
template <class Convert>
void mapBatches(const uastc::PackedSurface& surface, const Strip& strip, const Convert& convert) {
    const size_t blocksAcross = divideRoundingUp(surface.width, 4);
    const size_t end = strip.rows.end() * blocksAcross;
    UastcBatch batch;
    for (size_t first = strip.rows.first * blocksAcross; first < end; first += kBatch) {
        batch.load(surface, first, end);
        const auto blocks = convert(batch);
        std::memcpy(&strip.out[first * sizeof blocks[0]], blocks.data(), batch.count * sizeof blocks[0]);
    }
}

/// For the targets whose block is two 64-bit blocks in a row.
[[nodiscard]] inline std::array<Bits128, kBatch> joined(const kernels::Words& first, const kernels::Words& second) {
    std::array<Bits128, kBatch> blocks;
    for (size_t lane = 0; lane < kBatch; ++lane)
        blocks[lane] = {first[lane], second[lane]};
    return blocks;
}

} // namespace texscope
