#pragma once

#include "core/result.h"

namespace texscope::btic {

enum MarkerCode : uint8_t {
    kFirstOptional = 0xE0,
    kFirstRequired = 0xF0,
    kFourCcMarker = 0xFC,
    kNamedMarker = 0xFD,
    kComment = 0xFE
};

/// A marker with those that continue it.
struct Lump {
    uint8_t code = 0;
    std::string tag;
    ByteRange range;          ///< In the stream that it was read from, whose end it may pass.
    uint64_t headerBytes = 0; ///< Up to its payload.
    ByteBuffer content;       ///< Unescaped, as far as the stream goes.
    /// Where bytes of `content` stand in the stream, from each place on at which the two fall out of step.
    std::vector<std::pair<uint64_t, uint64_t>> anchors;
    std::optional<uint64_t> illegalEscape; ///< The first, in the stream.

    [[nodiscard]] ByteRange inStream(ByteRange ofContent) const;
};

/// Fails where no marker starts. The range of the failure counts in the stream.
Result<Lump> readLump(Bytes stream, uint64_t offset);

/// A tag of four letters makes a FourCC marker, and any other a named one.
void appendLump(ByteBuffer& stream, std::string_view tag, Bytes content);

} // namespace texscope::btic
