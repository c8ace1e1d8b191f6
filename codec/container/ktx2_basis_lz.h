#pragma once

#include "container/document_builder.h"
#include "container/ktx2_header.h"

namespace texscope::ktx2 {

/// Reads the BasisLZ global data: the slices of every image, and the ETC1S codebooks.
void readBasisLz(DocumentBuilder& builder, const Header& header, std::span<const Level> levels);

} // namespace texscope::ktx2
