#pragma once

#include "document/analysis.h"

namespace texscope {

/// `analyze`, with the notes added to its findings.
[[nodiscard]] Analysis diagnose(const Document& document, Progress& progress);

} // namespace texscope
