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
    std::optional<std::array<uint32_t, 2>> block; ///< Its column, and then its row.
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

/// A finding with the severity that finding_table.cpp gives its code.
[[nodiscard]] Finding makeFinding(FindingCode code, std::string message, ByteRange range);

/// The same finding with the `loweredSeverity` of its code, which must have one.
[[nodiscard]] Finding lowered(Finding finding);

[[nodiscard]] constexpr std::string_view nameOf(Severity severity) {
    constexpr std::array<std::string_view, 3> kNames = {"note", "warning", "error"};
    return kNames[static_cast<size_t>(severity)];
}

/// Stable, for programs: "slice-crc", for example.
[[nodiscard]] std::string_view nameOf(FindingCode code);

} // namespace texscope
