#include "container/ktx2/layout.h"

#include "container/ktx2/image_records.h"

#include <algorithm>

namespace texscope::ktx2 {

bool Layout::isCompressed() const {
    if (format != nullptr && format->isCompressed())
        return true;
    return header.hasOwnCodec() || (header.vkFormat == 0 && model() >= kModelBc1 && model() <= kModelXubc7);
}

bool Layout::hasEarlyImageRecords() const {
    const uint64_t length = header.globalData.length;
    return header.scheme == kBasisLz && (model() == kModelUastcHdr6x6 || model() == kModelXuastc) &&
           length % kEarlyImageRecordBytes == 0 && length / kEarlyImageRecordBytes == header.imagesInAllLevels();
}

std::optional<uint64_t> Layout::plainBytes(uint32_t level) const {
    const bool isUastc = header.vkFormat == 0 && model() == kModelUastc;
    if (format == nullptr && !isUastc)
        return std::nullopt;
    const std::array<uint32_t, 3> block = isUastc ? std::array<uint32_t, 3>{4, 4, 1} : format->blockSize;
    const auto blocks = [&](Located size, size_t axis) {
        return divideRoundingUp(sizeAtLevel(size, level), block[axis]);
    };
    uint64_t bytes = isUastc ? 16 : format->blockBytes;
    for (const uint64_t factor : {blocks(header.width, 0), blocks(header.height, 1), blocks(header.depth, 2),
                                  std::max(header.layers.u32(), 1U), std::max(header.faces.u32(), 1U)})
        bytes = bytes > UINT64_MAX / factor ? UINT64_MAX : bytes * factor;
    return bytes;
}

} // namespace texscope::ktx2
