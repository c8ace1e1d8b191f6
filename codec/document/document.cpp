#include "document/document.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {

std::span<const SurfaceEntry> Document::surfacesOf(uint32_t image) const {
    const auto first = std::ranges::lower_bound(surfaces, image, {}, &SurfaceEntry::image);
    return {first, std::ranges::upper_bound(surfaces, image, {}, &SurfaceEntry::image)};
}

const SurfaceEntry* Document::findSurface(uint32_t image, uint32_t level) const {
    const auto ofImage = surfacesOf(image);
    const auto found = std::ranges::find(ofImage, level, &SurfaceEntry::level);
    return found != ofImage.end() ? &*found : nullptr;
}

const StoredChecksum* Document::findChecksum(ChecksumKind kind) const {
    const auto found = std::ranges::find(checksums, kind, &StoredChecksum::kind);
    return found != checksums.end() ? &*found : nullptr;
}

bool Document::hasIntactHeaderChecksum() const {
    const StoredChecksum* checksum = findChecksum(ChecksumKind::Header);
    return checksum != nullptr && checksum->state == ChecksumState::Holds;
}

std::string Document::sliceName(size_t index) const {
    const Slice& slice = slices[index];
    if (!slice.image)
        return fmt::format("level {}", slice.level);
    return fmt::format("slice {} (image {}, level {}{})", index, *slice.image, slice.level,
                       slice.content == SliceContent::Alpha ? ", alpha" : "");
}

std::string Document::imageName(uint32_t image) const {
    if (image < traits.size() && !traits[image].name.empty())
        return traits[image].name;
    if (shape == Shape::Cubemap) {
        const std::string layer = images > kFacesOfCubemap ? fmt::format("layer {}, ", image / kFacesOfCubemap) : "";
        return fmt::format("{}face {}", layer, kFaceNames[image % kFacesOfCubemap]);
    }
    if (shape == Shape::Video)
        return fmt::format("frame {}", image);
    if (shape == Shape::Array)
        return fmt::format("layer {}", image);
    // In an array of volumes, an image's number is not its depth.
    const bool isOneVolume = shape == Shape::Volume && (depth == 1 || images == depth);
    return fmt::format("{} {}", isOneVolume ? "depth" : "image", image);
}

std::string_view nameOf(RegionKind kind) {
    constexpr std::array<std::string_view, 10> kNames = {"Header",    "Index",          "Metadata",     "Endpoints",
                                                         "Selectors", "Huffman tables", "Texture data", "Alpha slices",
                                                         "Padding",   "Unknown"};
    return kNames[static_cast<size_t>(kind)];
}

std::string_view nameOf(SliceContent content) {
    constexpr std::array<std::string_view, 3> kNames = {"colour", "alpha", "colour and alpha"};
    return kNames[static_cast<size_t>(content)];
}

std::string_view nameOf(FrameType frame) {
    constexpr std::array<std::string_view, 3> kNames = {"", "I", "P"};
    return kNames[static_cast<size_t>(frame)];
}

std::string_view nameOf(Shape shape) {
    constexpr std::array<std::string_view, 5> kNames = {"2D", "array", "cubemap", "volume", "video"};
    return kNames[static_cast<size_t>(shape)];
}

const Region& Document::regionAt(uint64_t offset) const {
    ASSERT(offset < fileSize);
    return *std::ranges::upper_bound(regions, offset, {}, [](const Region& region) { return region.range.end(); });
}

} // namespace texscope
