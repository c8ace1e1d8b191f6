#pragma once

#include "document/reading/document_builder.h"

namespace texscope::ktx2 {

/// Fills the document's `keyValues`, and checks how the entries are laid out.
void readKeyValues(DocumentBuilder& builder, ByteRange range);

} // namespace texscope::ktx2
