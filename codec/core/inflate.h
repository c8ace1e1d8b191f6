#pragma once

#include "core/result.h"

namespace texscope {

enum class Compression : uint8_t { None, Zstandard, Zlib, Gzip };

/// Inflates a Zstandard or zlib stream in `range` of `file`, which must give exactly `size` bytes. Memory is taken only
/// as the stream delivers, never because `size` claims it.
Result<ByteBuffer> inflate(Compression compression, Bytes file, ByteRange range, uint64_t size);

/// What a stream gives before it ends, breaks or reaches `most` bytes.
struct InflatedPrefix {
    ByteBuffer bytes;
    size_t consumed = 0;
    bool isWhole = false;
};

[[nodiscard]] InflatedPrefix inflatePrefix(Compression compression, Bytes input, uint64_t most);

} // namespace texscope
