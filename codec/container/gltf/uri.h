#pragma once

#include "document/document.h"

namespace texscope::gltf {

/// The bytes of a data URI, or of a file by its path from the model. Nothing else is fetched. A file that is read is
/// added to the document's `sideFiles`.
Result<ByteBuffer> loadUri(std::string_view uri, Document& document);

} // namespace texscope::gltf
