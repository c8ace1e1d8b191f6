#pragma once

#include "core/bytes.h"

namespace texscope::hdr6x6 {

inline constexpr unsigned kTwoSubsetPartitions = 521;
inline constexpr unsigned kThreeSubsetPartitions = 333;

/// The seed in ASTC of a partition index, for two or three subsets.
[[nodiscard]] uint16_t seedOf(unsigned subsets, unsigned index);

} // namespace texscope::hdr6x6
