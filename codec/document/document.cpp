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

bool Document::hasIntactHeaderChecksum() const {
    const Field* checksum = structure.empty() ? nullptr : findField(structure[0], "header_crc16");
    return checksum != nullptr && checksum->meaning == kChecksumMatches;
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
    if (shape == Shape::Cubemap)
        return fmt::format("{}face {}", images > 6 ? fmt::format("layer {}, ", image / 6) : "", kFaceNames[image % 6]);
    const bool isPlainVolume = shape == Shape::Volume && (depth == 1 || images == depth);
    return fmt::format("{} {}",
                       shape == Shape::Video   ? "frame"
                       : shape == Shape::Array ? "layer"
                       : isPlainVolume         ? "depth"
                                               : "image",
                       image);
}

std::string_view nameOf(RegionKind kind) {
    constexpr std::array<std::string_view, 10> kNames = {"Header",    "Index",          "Metadata",     "Endpoints",
                                                         "Selectors", "Huffman tables", "Texture data", "Alpha slices",
                                                         "Padding",   "Unknown"};
    return kNames[static_cast<size_t>(kind)];
}

std::string_view nameOf(SliceContent content) {
    return content == SliceContent::Color ? "colour" : content == SliceContent::Alpha ? "alpha" : "colour and alpha";
}

std::string_view nameOf(FrameType frame) {
    return frame == FrameType::Still ? "" : frame == FrameType::Intra ? "I" : "P";
}

std::string_view nameOf(Shape shape) {
    constexpr std::array<std::string_view, 5> kNames = {"2D", "array", "cubemap", "volume", "video"};
    return kNames[static_cast<size_t>(shape)];
}

const Region& Document::regionAt(uint64_t offset) const {
    return *std::ranges::upper_bound(regions, offset, {}, [](const Region& region) { return region.range.end(); });
}

} // namespace texscope
