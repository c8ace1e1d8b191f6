#pragma once

#include "container/gltf/model.h"
#include "container/parts.h"

namespace texscope::gltf {

/// What KHR_texture_basisu demands of the JSON. `place` is where that lies.
void checkModel(DocumentBuilder& builder, const Model& model, ByteRange place);

/// Holds an image against the samplers and the materials that read it.
void checkUses(DocumentBuilder& builder, const Model& model, uint64_t image, const Part& part);

} // namespace texscope::gltf
