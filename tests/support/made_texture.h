// Textures that tests make of their own pictures.
#pragma once

#include "blocks/uncompressed/uncompressed.h"
#include "container/container.h"
#include "container/open.h"
#include "document/writing/gpu_texture.h"

namespace texscope::test {

/// A KTX2 file of one level. Six images make a cubemap, and any other number above one an array.
inline ByteBuffer ktx2Of(const std::vector<BlockImage>& images) {
    GpuTexture texture{.format = images[0].format, .width = images[0].width, .height = images[0].height};
    texture.setImages(static_cast<uint32_t>(images.size()), images.size() == 6, false);
    texture.levels = {images};
    return findWriter(ContainerKind::Ktx2)->write(texture);
}

inline Document textureOf(const std::shared_ptr<const Image>& image) {
    return readDocument(ktx2Of({asBlocks(image)}));
}

} // namespace texscope::test
