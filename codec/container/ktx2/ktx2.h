#pragma once

#include "container/gpu_texture.h"
#include "container/ktx_identifier.h"
#include "container/universal_texture.h"

namespace texscope {

extern const GpuWriter kKtx2Writer;

/// UASTC gets Zstandard of that level.
[[nodiscard]] ByteBuffer writeKtx2(const UniversalTexture& texture, int zstandardLevel);

} // namespace texscope
