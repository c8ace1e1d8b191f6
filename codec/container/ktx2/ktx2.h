#pragma once

#include "container/recognition/ktx_identifier.h"
#include "document/writing/gpu_texture.h"
#include "document/writing/universal_texture.h"

namespace texscope {

extern const GpuWriter kKtx2Writer;

/// UASTC gets Zstandard of that level.
[[nodiscard]] ByteBuffer writeKtx2(const UniversalTexture& texture, int zstandardLevel);

} // namespace texscope
