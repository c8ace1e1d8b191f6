#pragma once

#include "core/bytes.h"

#include <optional>

/// Ways in which a transfer changes a binary file, and their reversals.
namespace texscope::transport {

[[nodiscard]] bool isGzip(Bytes bytes);

/// Whether the bytes begin as a KTX2 file does whose identifier was taken for text in some encoding.
[[nodiscard]] bool hasReencodedKtx2Signature(Bytes bytes);

/// How often the replacement character stands in the bytes, if they are UTF-8 beyond ASCII throughout.
[[nodiscard]] std::optional<uint64_t> replacementsIfUtf8(Bytes bytes);

/// The bytes that were read as Latin-1 and written as UTF-8, if that is what they are.
[[nodiscard]] std::optional<ByteBuffer> undoLatin1(Bytes utf8);

struct LineEnds {
    ByteBuffer restored;
    uint64_t count = 0;          ///< Of the bytes that were taken out or put back.
    ByteRange first;             ///< The first line end that was changed.
    bool isBeyondChance = false; ///< Whether they show a conversion even if `restored` is not a whole file.
};

/// The likeliest original, if every LF has a CR before it, or if a KTX2 identifier has other line ends than it should.
[[nodiscard]] std::optional<LineEnds> undoLineEnds(Bytes bytes);

} // namespace texscope::transport
