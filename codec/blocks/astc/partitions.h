#pragma once

#include "core/grid.h"

#include <array>

namespace texscope::astc {

/// The partition of each texel of a flat block, row by row and without gaps.
using Pattern = std::array<uint8_t, size_t{12} * 12>;

/// For one to four partitions and a seed of ten bits.
[[nodiscard]] Pattern patternOf(Extent block, unsigned partitions, unsigned seed);

/// In ascending order, the seeds that leave no partition empty and that divide the texels as no lower seed does,
/// however the partitions are numbered. There are two or three partitions.
[[nodiscard]] std::vector<uint16_t> distinctSeeds(Extent block, unsigned partitions);

} // namespace texscope::astc
