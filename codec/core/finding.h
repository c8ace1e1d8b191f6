#pragma once

#include "core/bytes.h"

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace texscope {

enum class Severity : uint8_t { Note, Warning, Error };

/// Its values are in finding_code.h, so that a new one recompiles only the files that name codes.
enum class FindingCode : uint8_t;

/// The place in the picture that something concerns, as far as it is known.
struct Spot {
    std::optional<uint32_t> slice;
    std::optional<std::array<uint32_t, 2>> block; ///< Across and down.
};

/// Something about a file that its owner should know.
struct Finding {
    Severity severity = Severity::Error;
    FindingCode code{}; ///< `rowOf` says what follows from it and what to do.
    std::string message;
    ByteRange range;
    uint16_t khronosId = 0; ///< The number that `ktx validate` gives the same rule, if any.
    Spot spot{};
};

[[nodiscard]] constexpr std::string_view nameOf(Severity severity) {
    return severity == Severity::Error ? "error" : severity == Severity::Warning ? "warning" : "note";
}

/// Stable, for programs: "slice-crc", for example.
[[nodiscard]] std::string_view nameOf(FindingCode code);

} // namespace texscope
