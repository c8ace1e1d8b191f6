#pragma once

#include "container/recognition/ktx_identifier.h"
#include "document/format_codes/format_codes.h"
#include "document/writing/gpu_texture.h"

namespace texscope {

inline constexpr uint32_t kKtxOrderMark = 0x04030201;

extern const GpuWriter kKtxWriter;

struct GlFormat {
    NamedFormat named;
    uint32_t wordBytes = 1; ///< What byte order applies to.
};

/// Uncompressed texels are laid out by their format and type, whatever the GPU is asked to keep them as.
[[nodiscard]] GlFormat formatOfGl(uint64_t type, uint64_t format, uint64_t internalFormat);

/// What an internal format says without a type: its blocks, or texels stored just as the GPU is asked to keep them.
[[nodiscard]] GlFormat formatOfInternal(uint64_t internalFormat, uint64_t baseFormat);
[[nodiscard]] bool isLatc(uint64_t internalFormat);

} // namespace texscope
