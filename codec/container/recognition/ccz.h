#pragma once

#include "core/inflate.h"

/// cocos2d's CCZ: a big-endian header of 16 bytes and a zlib stream, which is usually of a .pvr file.
namespace texscope::ccz {

inline constexpr uint64_t kHeaderBytes = 16;

struct Header {
    Compression compression = Compression::Zlib;
    uint64_t contentBytes = 0;
};

/// Also true of an encrypted file.
[[nodiscard]] bool hasSignature(Bytes head);

/// Fails for a header that is cut short, and for a stream that is encrypted or of an unknown kind.
Result<Header> readHeader(Bytes file);

} // namespace texscope::ccz
