#pragma once

#include "container/ktx/header.h"

namespace texscope::ktx {

/// Claims each level and its size, and adds its images if the document has a native format.
void readLevels(DocumentBuilder& builder, const Header& header);

} // namespace texscope::ktx
