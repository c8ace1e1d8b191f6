#pragma once

#include "payload/btic/header.h"

namespace texscope::btic {

/// A texel's first three samples, as numbers of the header's pixel type.
using Triple = std::array<int, 3>;

/// From the stored order and colour space to RGB, and back. Both clamp to the pixel type.
[[nodiscard]] Triple toRgb(const Header& header, Triple stored);
[[nodiscard]] Triple fromRgb(const Header& header, Triple rgb);

} // namespace texscope::btic
