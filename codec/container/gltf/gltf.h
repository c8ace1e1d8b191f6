#pragma once

#include "container/document_builder.h"

namespace texscope {

inline constexpr std::string_view kGlbSignature = "glTF";

/// Whether the text begins as JSON does and has glTF's one required key.
[[nodiscard]] bool looksLikeGltf(Bytes text);
[[nodiscard]] bool beginsAsJsonObject(Bytes head);

/// The document's images are the model's KTX2 images, in order.
void readGlb(DocumentBuilder& builder);
void readGltf(DocumentBuilder& builder);

} // namespace texscope
