#include "payload/stream_fault.h"

#include "core/finding_code.h"

#include <fmt/core.h>

namespace texscope {

Failure streamFault(const StreamPlace& place, FindingCode code, std::string_view what) {
    const std::string block = fmt::format("block ({}, {}), at bit {}", place.blockX, place.blockY, place.bit);
    Failure failure =
        place.pastTheEnd
            ? damaged(FindingCode::StreamEndsEarly, "the data runs out at " + block, place.byte)
            : damaged(code, fmt::format("{} (byte {} of the file), {}", block, place.byte.offset, what), place.byte);
    failure.spot.block = {place.blockX, place.blockY};
    return failure;
}

} // namespace texscope
