#pragma once

#include "payload/crn/format.h"
#include "payload/indexed_blocks.h"

namespace texscope::crn {

/// The planes of one face of one level, in stored order.
using FaceToWrite = std::array<const IndexedPlane*, 2>;

struct WrittenCodebook {
    uint32_t count = 0;
    ByteBuffer bytes;
};

struct Written {
    /// In the header's order: the endpoints and the selectors of colour, and then those of alpha.
    std::array<WrittenCodebook, 4> codebooks;
    ByteBuffer tables;
    std::vector<ByteBuffer> levels;
};

/// `books` are by `Side`. An EAC endpoint's fields are base, multiplier and table.
[[nodiscard]] Written write(const Format& format, Bitstream bitstream, const std::array<IndexedBooks, 2>& books,
                            std::span<const std::vector<FaceToWrite>> levels);

} // namespace texscope::crn
