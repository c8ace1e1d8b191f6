#pragma once

#include "container/crn/header.h"
#include "document/reading/document_builder.h"

namespace texscope::crn {

void checkHeaderSize(DocumentBuilder& builder, const Header& header);

/// Refuses the file unless it has a size, a count of levels and faces, and a format that can be decoded. The document
/// must have its size.
void checkHeader(DocumentBuilder& builder, const Header& header);

} // namespace texscope::crn
