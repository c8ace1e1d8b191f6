#pragma once

#include "container/ktx2/layout.h"

namespace texscope::ktx2 {

/// Decides what the levels hold, from the fields that fit each other, and gives the document its slices and payload.
void readContent(DocumentBuilder& builder, const Layout& layout);

} // namespace texscope::ktx2
