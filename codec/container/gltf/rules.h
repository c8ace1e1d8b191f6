#pragma once

#include "container/gltf/model.h"
#include "document/payloads/embedded_textures.h"

namespace texscope::gltf {

/// Reports JSON that is not plain UTF-8. `place` is where it lies.
void checkEncoding(DocumentBuilder& builder, ByteRange place);

/// What KHR_texture_basisu demands of the JSON. `place` is where that lies.
void checkModel(DocumentBuilder& builder, const Model& model, ByteRange place);

/// Checks an image against the samplers and the materials that read it.
void checkUses(DocumentBuilder& builder, const Model& model, uint64_t image, const EmbeddedTexture& embedded);

} // namespace texscope::gltf
