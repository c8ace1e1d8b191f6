#pragma once

#include "blocks/block_format.h"
#include "core/result.h"
#include "document/writing/marks.h"

namespace texscope {

/// All surfaces of a texture in one GPU format: what DDS, KTX and KTX2 hold.
struct GpuTexture {
    const BlockFormat* format = nullptr;
    uint32_t width = 1;
    uint32_t height = 1;
    std::optional<uint32_t> depth{};  ///< Set for a volume. It halves with each level.
    std::optional<uint32_t> layers{}; ///< Set for an array.
    uint32_t faces = 1;
    Marks marks{};
    /// From the largest level down. Each has its images by layer, then face, then depth.
    std::vector<std::vector<BlockImage>> levels{};

    /// Sets `faces` and `layers`. Several images, or several cubemaps, always make an array.
    void setImages(uint32_t images, bool isCubemap, bool isArray) {
        faces = isCubemap ? kFacesOfCubemap : 1;
        layers = isArray || images > faces ? std::optional(images / faces) : std::nullopt;
    }
};

/// Writes such a texture to one kind of container.
struct GpuWriter {
    std::string_view extension;
    /// Fails if it cannot hold such a texture. `levels` need not be filled yet.
    Status (*check)(const GpuTexture& texture);
    /// The texture has passed `check`.
    ByteBuffer (*write)(const GpuTexture& texture);
    /// Those of the texture's marks that `write` records. It has passed `check`, and `levels` need not be filled yet.
    Marks (*heldMarks)(const GpuTexture& texture);
};

} // namespace texscope
