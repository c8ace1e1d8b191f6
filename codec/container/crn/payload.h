#pragma once

#include "document/payload.h"
#include "payload/crn/codebooks.h"

namespace texscope {

/// Decodes the levels. `checksumFault` is set if a checksum of the file fails.
[[nodiscard]] std::shared_ptr<const Payload> makeCrnPayload(crn::Codebooks codebooks,
                                                            std::optional<Failure> checksumFault);

} // namespace texscope
