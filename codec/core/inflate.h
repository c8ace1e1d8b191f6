#pragma once

#include "core/result.h"

namespace texscope {

enum class Compression : uint8_t { None, Zstandard, Zlib };

/// Inflates `range` of `file`, which must give exactly `size` bytes. Memory is taken only as the stream delivers,
/// never on the word of `size` alone.
Result<ByteBuffer> inflate(Compression compression, Bytes file, ByteRange range, uint64_t size);

} // namespace texscope
