#pragma once

#include "core/finding.h"

#include <span>

namespace texscope {

/// What holds for every finding of one code, in whole sentences. Whether a repair can help depends on the file, so
/// only `remedyFor` offers one.
struct FindingRow {
    FindingCode code;
    std::string_view name; ///< What programs see. It never changes once it is released.
    std::string_view consequence{};
    std::string_view remedy{};
};

[[nodiscard]] std::span<const FindingRow> allFindingRows();
[[nodiscard]] const FindingRow& rowOf(FindingCode code);

} // namespace texscope
