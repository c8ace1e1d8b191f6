#pragma once

#include "document/reading/document_builder.h"

namespace texscope {

/// Gives the document a payload that reads its slices as UASTC blocks.
void attachUastcPayload(DocumentBuilder& builder);

} // namespace texscope
