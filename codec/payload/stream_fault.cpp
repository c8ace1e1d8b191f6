#include "payload/stream_fault.h"

#include "core/finding_code.h"

#include <fmt/core.h>

namespace texscope {

Failure streamFault(const StreamPlace& place, FindingCode code, std::string_view what) {
    Failure failure = place.pastTheEnd
                          ? damaged(FindingCode::StreamEndsEarly,
                                    fmt::format("the data runs out at block ({}, {}), at bit {}", place.blockX,
                                                place.blockY, place.bit),
                                    place.byte)
                          : damaged(code,
                                    fmt::format("block ({}, {}), at bit {} (byte {} of the file), {}", place.blockX,
                                                place.blockY, place.bit, place.byte.offset, what),
                                    place.byte);
    failure.spot.block = {place.blockX, place.blockY};
    return failure;
}

} // namespace texscope
