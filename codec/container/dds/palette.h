#pragma once

#include "document/reading/document_builder.h"

namespace texscope::dds {

/// 256 entries of red, green, blue and alpha, between the header and the texels.
inline constexpr uint64_t kPaletteBytes = 1024;

/// Turns a document of stored indices, with its payload, into one of the colours that they stand for. The file must
/// hold the palette at `offset`.
void applyPalette(DocumentBuilder& builder, uint64_t offset);

} // namespace texscope::dds
