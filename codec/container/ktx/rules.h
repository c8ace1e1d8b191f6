#pragma once

#include "container/ktx/header.h"

namespace texscope::ktx {

/// The document must have its size and its format.
void checkHeader(DocumentBuilder& builder, const Header& header);

} // namespace texscope::ktx
