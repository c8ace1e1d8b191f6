#include "payload/etc1s/surface.h"

#include "core/crc16.h"

namespace texscope::etc1s {

uint16_t checksumAsEtc1(const Codebooks& codebooks, const IndexPlane& plane, bool flipBit) {
    ByteBuffer row(size_t{plane.blocksAcross} * 8);
    uint16_t checksum = 0;
    for (size_t y = 0; y < plane.blocksDown; ++y) {
        for (size_t x = 0; x < plane.blocksAcross; ++x) {
            const Indices block = plane.blocks[y * plane.blocksAcross + x];
            const uint64_t colors = codebooks.endpoints[block.endpoint].etcColors | (flipBit ? etc::kFlipBit : 0);
            const uint64_t selectors = codebooks.selectors[block.selector].etcSelectorBits;
            store(&row[x * 8], colors | selectors << 32);
        }
        checksum = crc16(row, checksum);
    }
    return checksum;
}

} // namespace texscope::etc1s
