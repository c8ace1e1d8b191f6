#pragma once

#include "container/document.h"
#include "container/gpu_texture.h"
#include "transcode/target.h"

namespace texscope {

/// A part of a texture. What is not set means all.
struct TexturePart {
    std::optional<uint32_t> image;
    std::optional<uint32_t> level;
};

/// Transcodes every surface of the part, and gives the bytes of a file that holds them. Any surface that does not
/// decode whole, or whose checksum fails, fails it all.
Result<ByteBuffer> exportTexture(const Document& document, TexturePart part, const Target& target,
                                 const TranscodeOptions& options, const GpuContainer& container, Progress& progress);

/// One surface's symbols, if they decode and their checksums hold.
Result<SymbolicSurface> decodeVerified(const Document& document, uint32_t image, uint32_t level, Progress& progress);

} // namespace texscope
