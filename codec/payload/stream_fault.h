#pragma once

#include "core/bit_reader.h"
#include "core/result.h"

namespace texscope {

/// Where a slice's decoder stood when it went wrong.
struct StreamPlace {
    uint32_t blockX;
    uint32_t blockY;
    uint64_t bit;
    ByteRange byte;
    bool pastTheEnd;
};

template <BitOrder Order>
[[nodiscard]] StreamPlace placeOf(const BitReader<Order>& reader, uint32_t blockX, uint32_t blockY) {
    return {blockX, blockY, reader.position(), reader.place(), reader.overran()};
}

/// Past the end of the data, `what` is only a consequence, and the early end is named instead.
[[nodiscard]] Failure streamFault(const StreamPlace& place, FindingCode code, std::string_view what);

/// What is known of a stream that decoded whole.
struct StreamEnd {
    uint64_t unreadBytes = 0;
};

} // namespace texscope
