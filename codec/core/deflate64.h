#pragma once

#include "core/inflate.h"

namespace texscope {

/// Inflates a stream with a zlib header, whose method may also be 9: Deflate64, which zlib does not read.
[[nodiscard]] InflatedPrefix inflateEitherDeflate(Bytes input, uint64_t most);

} // namespace texscope
