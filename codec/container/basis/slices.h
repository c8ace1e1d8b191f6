#pragma once

#include "container/basis/header.h"
#include "document/reading/document_builder.h"

namespace texscope::basis {

/// Reads the slice descriptors, and gives the document its slices, its surfaces and its size.
void readSlices(DocumentBuilder& builder, const Header& header);

} // namespace texscope::basis
