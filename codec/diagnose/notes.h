#pragma once

#include "document/document.h"

namespace texscope {

/// What is valid about a texture and still surprises people. It decodes one small level to look at the content.
[[nodiscard]] std::vector<Finding> notesOn(const Document& document, Progress& progress);

} // namespace texscope
