#pragma once

#include "core/bytes.h"

#include <array>

namespace texscope::astc {

/// The two HDR endpoint modes of RGB without alpha.
inline constexpr unsigned kHdrRgbScale = 7;
inline constexpr unsigned kHdrRgb = 11;

/// The first and second endpoint, with 12 bits for each of red, green and blue. They are roughly logarithms.
using HdrEndpoints = std::array<std::array<int, 3>, 2>;

/// `values` are the mode's four or six, widened to eight bits.
[[nodiscard]] HdrEndpoints decodeHdrEndpoints(unsigned mode, Bytes values);

/// The bits of the half float that a channel of an endpoint stands for. From 0x7C00 up, a decoder would clamp them.
[[nodiscard]] int halfOfHdrEndpoint(int value);

} // namespace texscope::astc
