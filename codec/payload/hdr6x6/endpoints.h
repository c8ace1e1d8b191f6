#pragma once

#include "payload/hdr6x6/format.h"

namespace texscope::hdr6x6 {

inline constexpr unsigned kDeltaBits = 5;

/// Takes the first subset's values from one range to another. Both have at least 24 levels.
[[nodiscard]] Endpoints requantise(const Endpoints& values, unsigned endpointMode, astc::RangeIndex from,
                                   astc::RangeIndex to);

/// Moves the rank of each value of one subset by its field of `deltas`. False if a rank leaves the range.
[[nodiscard]] bool addDeltas(Endpoints& values, unsigned endpointMode, astc::RangeIndex range, uint64_t deltas);

} // namespace texscope::hdr6x6
