#include "core/limits.h"

#include "core/finding_code.h"

#include <fmt/core.h>

namespace texscope::limits {

Status checkSize(uint64_t width, uint64_t height, std::optional<ByteRange> field) {
    if (width > kSide || height > kSide)
        return unsupported(FindingCode::Limit,
                           fmt::format("{}×{} is past the limit of {} texels a side", width, height, kSide), field);
    if (width * height > kTexels)
        return unsupported(FindingCode::Limit,
                           fmt::format("{}×{} is past the limit of {} texels a surface", width, height, kTexels),
                           field);
    return {};
}

Status checkSurfaceCount(uint64_t count, ByteRange field) {
    if (count > kSurfaces)
        return unsupported(FindingCode::Limit,
                           fmt::format("{} surfaces are past the limit of {} a file", count, kSurfaces), field);
    return {};
}

Status checkStreamSize(std::string_view what, uint64_t bytes, ByteRange field) {
    if (bytes > kStreamBytes)
        return unsupported(FindingCode::Limit, fmt::format("{} has {} bytes, past the limit of 4 GiB", what, bytes),
                           field);
    return {};
}

} // namespace texscope::limits
