#pragma once

#include "core/bytes.h"

#include <string>
#include <string_view>

namespace texscope {

/// Untrusted bytes as valid UTF-8 that can only be read: broken sequences, control characters and those that reorder
/// text become `\xNN`. Text past `longest` bytes is cut, with an ellipsis.
[[nodiscard]] std::string printable(Bytes bytes, size_t longest = SIZE_MAX);
[[nodiscard]] std::string printable(std::string_view text);

[[nodiscard]] bool isUtf8(Bytes bytes);

/// "4F 4B", cut like `printable`.
[[nodiscard]] std::string hexDump(Bytes bytes, size_t longest = SIZE_MAX);

/// "1 slice", "2 slices".
[[nodiscard]] std::string counted(uint64_t count, std::string_view noun);

[[nodiscard]] inline std::string_view asText(Bytes bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

[[nodiscard]] inline Bytes asBytes(std::string_view text) {
    return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

} // namespace texscope
