#pragma once

#include "transcode/kernels/kernels.h"
#include "transcode/texel_rows.h"

namespace texscope {

/// Consecutive 4×4 blocks of texels that come without hints. The lanes from `count` on hold stale blocks.
struct DecodedBatch {
    TexelBatch texels;
    size_t count = 0;
};

/// The counterpart of UASTC's `mapBatches`, for XUASTC, plain ASTC and XUBC7.
template <class Convert>
void mapBatches(const NativeSurface& surface, const Strip& strip, const Convert& convert) {
    const TexelRows rows(surface, strip);
    const size_t blocksAcross = divideRoundingUp(surface.width, 4);
    const size_t end = strip.rows.end() * blocksAcross;
    DecodedBatch batch;
    for (size_t first = strip.rows.first * blocksAcross; first < end; first += kBatch) {
        batch.count = std::min(kBatch, end - first);
        for (size_t lane = 0; lane < batch.count; ++lane) {
            const BlockTexels texels = blockAt(rows, first + lane);
            batch.texels.set(lane, strip.options.alphaToOpaque ? alphaAsGrey(texels) : texels);
        }
        const auto blocks = convert(batch);
        std::memcpy(&strip.out[first * sizeof blocks[0]], blocks.data(), batch.count * sizeof blocks[0]);
    }
}

} // namespace texscope
