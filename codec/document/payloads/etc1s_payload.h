#pragma once

#include "document/reading/document_builder.h"
#include "payload/etc1s/codebooks.h"

namespace texscope {

/// Claims and reads the shared sections, and gives the document its payload. Call it once the slices are known.
/// With a `codebookFile`, the endpoints and selectors lie there.
void attachEtc1sPayload(DocumentBuilder& builder, const etc1s::Sections& sections, Bytes codebookFile = {});

} // namespace texscope
