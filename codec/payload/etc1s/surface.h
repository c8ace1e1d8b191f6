#pragma once

#include "payload/etc1s/codebooks.h"

namespace texscope::etc1s {

struct Indices {
    uint16_t endpoint;
    uint16_t selector;
};

/// One decoded slice: codebook indices for each block, row by row. All are inside their codebooks.
struct IndexPlane {
    uint32_t blocksAcross = 0;
    uint32_t blocksDown = 0;
    Buffer<Indices> blocks;
};

/// One block's codebook entries.
struct Block {
    const Endpoint& endpoint;
    const SelectorSet& selector;
};

struct IndexedSurface {
    uint32_t width = 0;
    uint32_t height = 0;
    std::shared_ptr<const Codebooks> codebooks;
    std::shared_ptr<const IndexPlane> color;
    std::shared_ptr<const IndexPlane> alpha; ///< Null without an alpha slice. Its green values are the alpha.
};

/// The checksum that .basis stores for a slice: that of its decoded ETC1 blocks. Basis Universal set their flip bit
/// until January 2022 and has cleared it since, so a reader tries both.
[[nodiscard]] uint16_t checksumAsEtc1(const Codebooks& codebooks, const IndexPlane& plane, bool flipBit);

} // namespace texscope::etc1s
