#pragma once

#include "transcode/strip.h"

namespace texscope {

// The UASTC encoder calls these too, to see what each choice of hints would give.

/// By half, the sums of red, green and blue over its eight texels.
using HalfSums = std::array<std::array<int, 3>, 2>;
[[nodiscard]] HalfSums halfSumsOf(const BlockTexels& texels, bool isFlipped);
/// The colours of the ETC1 block. `sums` must be those of the split that the hints name.
[[nodiscard]] etc::Halves halvesOf(const uastc::Hints& hints, const HalfSums& sums);

} // namespace texscope
