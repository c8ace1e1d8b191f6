#pragma once

#include "core/result.h"

namespace texscope::btic {

/// The byte after FF. A decoder may pass over an optional marker that it does not know, but not over a required one.
enum MarkerCode : uint8_t {
    kFirstOptional = 0xE0,
    kFirstRequired = 0xF0,
    kFourCcMarker = 0xFC,
    kNamedMarker = 0xFD,
    kComment = 0xFE
};

/// A byte of a lump's content, and where it stands in the stream.
struct Anchor {
    uint64_t inContent;
    uint64_t inStream;
};

/// A marker with those that continue it.
struct Lump {
    uint8_t code = 0;
    std::string tag;
    ByteRange range;          ///< In the stream that it was read from, whose end it may pass.
    uint64_t headerBytes = 0; ///< Up to its payload.
    ByteBuffer content;       ///< Unescaped, as far as the stream goes.
    /// One for each place at which `content` and the stream fall out of step, in order.
    std::vector<Anchor> anchors;
    std::optional<uint64_t> illegalEscape; ///< The first, in the stream.

    [[nodiscard]] ByteRange inStream(ByteRange ofContent) const;
};

/// Fails where no marker starts. The range of the failure counts in the stream.
Result<Lump> readLump(Bytes stream, uint64_t offset);

/// A tag of four letters makes a FourCC marker, and any other a named one.
void appendLump(ByteBuffer& stream, std::string_view tag, Bytes content);

} // namespace texscope::btic
