#pragma once

#include "core/finding.h"

#include <span>

namespace texscope {

/// What holds for every finding of one code.
struct FindingRow {
    FindingCode code;
    std::string_view name; ///< What programs see. It never changes once it is released.
    Severity severity = Severity::Error;
    /// A few released codes also cover a milder case, for which a rule asks with `lowered`. A new rule whose severity
    /// differs gets a code of its own instead.
    std::optional<Severity> loweredSeverity{};
    /// Whether it is a rule of the KTX 2 specification or of its validator. Writers break those, and transfers do not,
    /// so one that is broken does not stop a repair.
    bool isKtx2Rule = false;
    /// What follows from it and what to do, in whole sentences. Whether a repair can help depends on the file, so only
    /// `remedyFor` offers one.
    std::string_view consequence{};
    std::string_view remedy{};
};

[[nodiscard]] std::span<const FindingRow> allFindingRows();
[[nodiscard]] const FindingRow& rowOf(FindingCode code);

} // namespace texscope
