#pragma once

#include "document/writing/universal_texture.h"

namespace texscope {

inline constexpr std::string_view kBasisSignature = "sB";

[[nodiscard]] ByteBuffer writeBasis(const UniversalTexture& texture);

} // namespace texscope
