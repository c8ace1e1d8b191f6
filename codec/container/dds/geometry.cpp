#include "container/dds/geometry.h"

#include "core/limits.h"
#include "document/document.h"

#include <algorithm>

namespace texscope::dds {
Geometry geometryOf(const Header& header) {
    const auto& extended = header.extended;
    Geometry geometry{.width = std::max(header.width.u32(), 1U), .height = std::max(header.height.u32(), 1U)};
    // The DX10 header outranks dwCaps2.
    if (extended) {
        geometry.isVolume = extended->dimension == kTexture3d;
        geometry.isCube = !geometry.isVolume && (extended->flags & kCubeFlag) != 0;
        geometry.layers = std::max<uint64_t>(extended->layers, 1);
    } else {
        geometry.isVolume = (header.shape & kVolume) != 0 || ((header.flags & kHasDepth) != 0 && header.depth > 1);
        geometry.isCube = !geometry.isVolume && (header.shape & kCubemap) != 0;
    }
    if (geometry.isCube) {
        const uint64_t namedFaces = std::popcount(header.shape & kAllSixFaces & ~uint64_t{kCubemap});
        geometry.faces = extended || namedFaces == 0 ? kFacesOfCubemap : namedFaces;
    }
    if (geometry.isVolume)
        geometry.depth = std::max(header.depth.u32(), 1U);
    geometry.levels =
        std::clamp(header.levels.u32(), 1U, fullChainOf({geometry.width, geometry.height}, geometry.depth));
    return geometry;
}

uint64_t imageBytesAt(const Geometry& geometry, const BlockFormat& format, uint32_t level, Rows rows) {
    const uint32_t width = sizeAtLevel(geometry.width, level);
    const uint32_t height = sizeAtLevel(geometry.height, level);
    if (rows == Rows::Tight)
        return format.gpuBytesFor(width, height);
    const uint64_t paddedRowBytes = (format.bytesFor(width, 1) + 3) / 4 * 4;
    return paddedRowBytes * height;
}

std::optional<uint64_t> dataBytesOf(const Geometry& geometry, const BlockFormat& format, Rows rows) {
    if (geometry.width > limits::kSide || geometry.height > limits::kSide || geometry.chains() > limits::kSurfaces ||
        geometry.chains() * geometry.depth > limits::kSurfaces)
        return std::nullopt;
    uint64_t chainBytes = 0;
    for (uint32_t level = 0; level < geometry.levels; ++level)
        chainBytes += imageBytesAt(geometry, format, level, rows) * sizeAtLevel(geometry.depth, level);
    return chainBytes * geometry.chains();
}

} // namespace texscope::dds
