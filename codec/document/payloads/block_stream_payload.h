#pragma once

#include "document/payload.h"
#include "payload/block_stream.h"

namespace texscope {

/// `slice` must have a size that is within the limits.
[[nodiscard]] BlockStream blockStreamOf(Bytes file, const Slice& slice);

/// A payload that decodes each slice with `codec`, to blocks of the document's native format.
[[nodiscard]] std::shared_ptr<const Payload> makeBlockStreamPayload(const BlockStreamCodec& codec);

} // namespace texscope
