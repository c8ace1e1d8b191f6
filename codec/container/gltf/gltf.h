#pragma once

#include <string_view>

namespace texscope {

inline constexpr std::string_view kGlbSignature = "glTF";

} // namespace texscope
