#pragma once

#include "payload/indexed_blocks.h"

namespace texscope::etc1s {

struct SliceToWrite {
    const IndexedPlane* blocks;
    const IndexedPlane* previousFrame = nullptr;
};

struct WrittenCodebooks {
    uint32_t endpointCount = 0;
    uint32_t selectorCount = 0;
    ByteBuffer endpoints;
    ByteBuffer selectors;
    ByteBuffer tables;
};

struct WrittenSlice {
    ByteBuffer bytes;
    uint16_t checksum = 0; ///< As .basis has it.
};

struct Written {
    WrittenCodebooks codebooks;
    std::vector<WrittenSlice> slices;
};

/// An endpoint's fields are red, green, blue and the table.
[[nodiscard]] Written write(const IndexedBooks& books, std::span<const SliceToWrite> slices, bool isVideo);

} // namespace texscope::etc1s
