#pragma once

#include "blocks/etc/etc.h"

/// What the reader and the writer of codebooks share. codebooks.cpp describes the bitstream, and names the
/// specification.
namespace texscope::etc1s {

/// The tables of the endpoint codebook, in stored order (section 7.0).
enum EndpointDeltaTable : uint8_t { kAfterDark, kAfterMiddle, kAfterBright, kIntensityDelta, kEndpointDeltaTables };

/// A channel's previous value chooses the table for its delta: a dark one can mostly rise, and a bright one fall.
[[nodiscard]] constexpr EndpointDeltaTable colorTableAfter(uint8_t previous) {
    if (previous <= 9)
        return kAfterDark;
    return previous <= 21 ? kAfterMiddle : kAfterBright;
}

/// What the first endpoint's deltas are added to.
inline constexpr etc::Color kColorBeforeFirst = {16, 16, 16};
inline constexpr unsigned kColorValues = 32;
inline constexpr unsigned kIntensityTables = 8;

/// A selector entry is sent as a byte for each row of texels (section 8.0).
inline constexpr unsigned kSelectorRows = 4;
inline constexpr unsigned kSelectorRowBits = 8;

/// The field after the slice tables (section 9.0).
inline constexpr unsigned kHistorySizeBits = 13;

} // namespace texscope::etc1s
