#pragma once

#include "payload/btic/header.h"
#include "payload/btic/pack.h"

namespace texscope::btic {

/// The levels end to end: GPU blocks, or little-endian samples as grey or RGB, and then any alpha.
struct DecodedImage {
    ByteBuffer bytes; ///< With a fault, those that came before it.
    std::optional<StreamFault> fault{};
};

/// `reference` is what the last I-frame decoded to, or empty.
[[nodiscard]] DecodedImage decodeBlocks(const Header& header, Bytes commands, Bytes literals, Bytes reference,
                                        const CommandVisitor& visit);
[[nodiscard]] Packed encodeBlocks(const Header& header, Bytes levels, Bytes reference);

[[nodiscard]] DecodedImage decodeSamples(const Header& header, Bytes data, const CommandVisitor& visit);
/// Only RGB, grey, and RCT whose chroma fits its samples come back exactly.
[[nodiscard]] Packed encodeSamples(const Header& header, Bytes levels);

} // namespace texscope::btic
