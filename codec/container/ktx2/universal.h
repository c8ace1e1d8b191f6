#pragma once

#include "container/ktx2/layout.h"

namespace texscope::ktx2 {

/// What Basis Universal's transcoder takes from a KTX2 file of this codec. The document must have its key/value data.
[[nodiscard]] UniversalTraits universalTraitsOf(const Document& document, const Layout& layout, UniversalCodec codec);

/// Reads the global data of a file whose colour model, as stated or inferred, is that of UASTC HDR 6×6, XUASTC or
/// XUBC7, and adds its slices and its payload.
void readBlockStreams(DocumentBuilder& builder, const Layout& layout, uint64_t model);

} // namespace texscope::ktx2
