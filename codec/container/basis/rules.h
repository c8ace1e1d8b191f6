#pragma once

#include "container/basis/header.h"
#include "document/reading/document_builder.h"

namespace texscope::basis {

/// The rules that hold between the header's fields, and between the images. Call it once the slices are known.
void checkRules(DocumentBuilder& builder, const Header& header);

} // namespace texscope::basis
