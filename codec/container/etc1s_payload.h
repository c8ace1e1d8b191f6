#pragma once

#include "container/document_builder.h"
#include "payload/etc1s/codebooks.h"

namespace texscope {

/// Claims and reads the shared sections, and gives the document its payload. Call it once the slices are known.
void attachEtc1sPayload(DocumentBuilder& builder, const etc1s::Sections& sections);

} // namespace texscope
