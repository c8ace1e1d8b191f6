#pragma once

#include <string_view>

namespace texscope {

inline constexpr std::string_view kAstcSignature = "\x13\xAB\xA1\x5C";

} // namespace texscope
