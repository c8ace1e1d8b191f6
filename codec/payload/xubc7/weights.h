#pragma once

#include "payload/xubc7/neighbours.h"

namespace texscope::xubc7 {

inline constexpr int kFullWeight = 64;

/// The predicted weights of one plane of the current block. `prediction` must be valid.
[[nodiscard]] BlockValues predictWeights(const Neighbours& neighbours, Prediction prediction, unsigned plane);

} // namespace texscope::xubc7
