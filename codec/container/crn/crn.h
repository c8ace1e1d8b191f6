#pragma once

#include "core/grid.h"
#include "payload/crn/writer.h"

namespace texscope {

inline constexpr std::string_view kCrnSignature = "Hx";

/// `format` is the header's number.
[[nodiscard]] ByteBuffer writeCrn(uint32_t format, Extent extent, uint32_t faces, const crn::Written& content);

} // namespace texscope
