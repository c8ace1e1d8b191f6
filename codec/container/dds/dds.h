#pragma once

#include "document/writing/gpu_texture.h"

namespace texscope {

inline constexpr std::string_view kDdsSignature = "DDS ";

extern const GpuWriter kDdsWriter;

} // namespace texscope
