#pragma once

#include "container/ktx2/layout.h"

namespace texscope::ktx2 {

/// Reads and checks BasisLZ's global data, and gives the document its slices and its payload.
void readBasisLz(DocumentBuilder& builder, const Layout& layout);

} // namespace texscope::ktx2
