#include "container/basis/rules.h"

#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

namespace texscope::basis {
namespace {

void checkFlags(DocumentBuilder& builder, const Header& header) {
    constexpr uint64_t kKnownFlags = 31;
    const bool saysEtc1s = (header.flags & kIsEtc1s) != 0;
    if (saysEtc1s != (header.format == kEtc1s))
        builder.error(FindingCode::BasisHeader,
                      fmt::format("the ETC1S flag is {}, but tex_format is {}", saysEtc1s ? "set" : "clear",
                                  codecOf(header.format).label),
                      header.flags.range);
    if ((header.flags & ~kKnownFlags) != 0)
        builder.warning(
            FindingCode::UnknownFlags,
            fmt::format("flags has the bits 0x{:X}, but only 0x1F are defined", header.flags & ~kKnownFlags),
            header.flags.range);
}

void checkMipChains(DocumentBuilder& builder, const Header& header) {
    const std::vector<SurfaceEntry>& surfaces = builder.document().surfaces;
    for (size_t i = 0; i < surfaces.size(); ++i) {
        const SurfaceEntry& surface = surfaces[i];
        const SurfaceEntry* larger = i > 0 && surfaces[i - 1].image == surface.image ? &surfaces[i - 1] : nullptr;
        const auto complain = [&](const std::string& what) {
            builder.error(FindingCode::SliceOrder,
                          fmt::format("{} {}", builder.document().sliceName(surface.slice), what),
                          header.descriptorOf(surface.slice));
        };
        const uint32_t expected = larger != nullptr ? larger->level + 1 : 0;
        if (surface.level != expected)
            complain(fmt::format("stands where level {} must", expected));
        else if (larger == nullptr && surface.image != (i > 0 ? surfaces[i - 1].image + 1 : 0))
            complain("does not follow the image before it");
        else if (larger != nullptr &&
                 (surface.width != sizeAtLevel(larger->width, 1) || surface.height != sizeAtLevel(larger->height, 1)))
            builder.warning(FindingCode::MipSize,
                            fmt::format("{} is {}×{}, but half of the level before is {}×{}",
                                        builder.document().sliceName(surface.slice), surface.width, surface.height,
                                        sizeAtLevel(larger->width, 1), sizeAtLevel(larger->height, 1)),
                            header.descriptorOf(surface.slice));
    }
    if (!surfaces.empty() && surfaces.back().image + 1 < header.imageCount)
        builder.error(FindingCode::SliceCount,
                      fmt::format("total_images is {}, but the slices end with image {}", header.imageCount.value,
                                  surfaces.back().image),
                      header.imageCount.range);
}

/// Only plain 2D images may differ from each other.
void checkShape(DocumentBuilder& builder, const Header& header) {
    const Document& document = builder.document();
    if (document.shape == Shape::Flat)
        return;
    if (document.shape == Shape::Cubemap && header.imageCount % 6 != 0)
        builder.error(FindingCode::TextureType,
                      fmt::format("total_images is {}, but cubemaps need a multiple of 6", header.imageCount.value),
                      header.imageCount.range);
    if (document.shape == Shape::Cubemap && document.width != document.height)
        builder.error(
            FindingCode::TextureType,
            fmt::format("the faces are {}×{}, but a cubemap's must be square", document.width, document.height),
            document.sizeFields);
    for (const SurfaceEntry& surface : document.surfaces) {
        if (surface.level == 0 && (surface.width != document.width || surface.height != document.height))
            builder.error(FindingCode::TextureType,
                          fmt::format("image {} is {}×{}, but in this {} all must be {}×{}", surface.image,
                                      surface.width, surface.height, nameOf(document.shape), document.width,
                                      document.height),
                          header.descriptorOf(surface.slice));
    }
    if (!document.slices.empty() && document.slices[0].frame == FrameType::Predicted)
        builder.warning(FindingCode::FirstFrame, "the first frame is not marked as an I-frame, but has none before it",
                        header.descriptorOf(0));
}

} // namespace

void checkRules(DocumentBuilder& builder, const Header& header) {
    // Earlier versions gave the flags other meanings.
    if (header.version == kCurrentVersion)
        checkFlags(builder, header);
    if (builder.document().slices.size() != header.sliceCount)
        return;
    checkMipChains(builder, header);
    checkShape(builder, header);
}

} // namespace texscope::basis
