#pragma once

#include "document/reading/document_builder.h"

namespace texscope::pvr {

/// Gives the document a payload that reads its slices as texels in Morton order, and puts them in rows. Its format is
/// uncompressed, and its sides are powers of two. `swappedBytes` is as in `StoredLayout`.
void attachTwiddledTexels(DocumentBuilder& builder, uint32_t swappedBytes);

} // namespace texscope::pvr
