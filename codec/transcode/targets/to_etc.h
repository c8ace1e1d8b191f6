#pragma once

#include "transcode/strip.h"

namespace texscope {

using HalfSums = std::array<std::array<int, 3>, 2>;
[[nodiscard]] HalfSums halfSumsOf(const BlockTexels& texels, bool isFlipped);
/// UASTC's hints give all but the base colours, which are each half's mean.
[[nodiscard]] etc::Halves halvesOf(const uastc::Hints& hints, const HalfSums& sums);

} // namespace texscope
