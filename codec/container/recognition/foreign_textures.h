#pragma once

#include "core/bytes.h"

#include <string_view>

namespace texscope {

/// Such as "a Valve texture (VTF)", if the file begins as a well-known kind that is not read here. Otherwise empty.
[[nodiscard]] std::string_view foreignTextureKind(Bytes head);

} // namespace texscope
