#include "payload/stream_fault.h"

#include <fmt/core.h>

namespace texscope {

Failure streamFault(const StreamPlace& place, std::string_view code, std::string_view what) {
    if (place.pastTheEnd)
        return damaged("stream-ends-early",
                       fmt::format("the data runs out at block ({}, {})", place.blockX, place.blockY), place.byte);
    return damaged(code, fmt::format("block ({}, {}), at bit {}, {}", place.blockX, place.blockY, place.bit, what),
                   place.byte);
}

} // namespace texscope
