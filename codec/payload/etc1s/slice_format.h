#pragma once

#include <cstdint>

/// What the reader and the writer of slices share.
namespace texscope::etc1s {

enum Predictor : std::uint8_t { kLeft, kAbove, kAboveLeftOrPreviousFrame, kDelta };
inline constexpr std::uint32_t kRepeatPredictors = 256;
inline constexpr std::uint32_t kLongRun = 63;
inline constexpr std::uint32_t kShortestRun = 3;

} // namespace texscope::etc1s
