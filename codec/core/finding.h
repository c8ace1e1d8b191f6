#pragma once

#include "core/bytes.h"

#include <string>
#include <string_view>

namespace texscope {

enum class Severity : uint8_t { Note, Warning, Error };

/// Something about a file that its owner should know.
struct Finding {
    Severity severity = Severity::Error;
    std::string code; ///< Stable, for programs.
    std::string message;
    ByteRange range;
};

[[nodiscard]] constexpr std::string_view nameOf(Severity severity) {
    return severity == Severity::Error ? "error" : severity == Severity::Warning ? "warning" : "note";
}

} // namespace texscope
