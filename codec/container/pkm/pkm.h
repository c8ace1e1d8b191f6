#pragma once

#include <string_view>

namespace texscope {

inline constexpr std::string_view kPkmSignature = "PKM ";

} // namespace texscope
