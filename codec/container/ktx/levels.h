#pragma once

#include "container/ktx/fields.h"

namespace texscope::ktx {

/// Claims each level and its size, and adds its images if the document has a native format.
void readLevels(DocumentBuilder& builder, const Header& header);

} // namespace texscope::ktx
