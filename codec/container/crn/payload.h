#pragma once

#include "document/payload.h"
#include "payload/crn/palettes.h"

namespace texscope {

/// Decodes the levels. `checksumFault` is set if a checksum of the file fails.
[[nodiscard]] std::shared_ptr<const Payload> makeCrnPayload(crn::Palettes palettes,
                                                            std::optional<Failure> checksumFault);

} // namespace texscope
