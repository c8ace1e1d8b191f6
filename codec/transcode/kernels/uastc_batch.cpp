#include "transcode/kernels/uastc_batch.h"

namespace texscope {

void UastcBatch::load(const uastc::PackedSurface& surface, size_t first, size_t end) {
    ASSERT(first < end && end * uastc::kBlockBytes <= surface.blocks.size());
    count = std::min(kBatch, end - first);
    for (size_t lane = 0; lane < count; ++lane)
        uastc::unpackInto(blocks[lane], texscope::load<Bits128>(&surface.blocks[(first + lane) * uastc::kBlockBytes]));
    for (size_t lane = 0; lane < count; ++lane)
        texels.set(lane, blocks[lane].texels());
}

} // namespace texscope
