// Sections are those of the .basis specification. The rules of a single slice descriptor are in slices.cpp.

#include "container/basis/rules.h"

#include "core/finding_code.h"
#include "core/text.h"

#include <fmt/core.h>

namespace texscope::basis {
namespace {

void checkFlags(DocumentBuilder& builder, const Header& header) {
    constexpr uint64_t kKnownFlags = kIsEtc1s | kYFlipped | kHasAlpha | kCodebooksElsewhere | kSrgb;
    const bool saysEtc1s = (header.flags & kIsEtc1s) != 0;
    if (saysEtc1s != (header.format == kEtc1s))
        builder.report(FindingCode::BasisHeader,
                       fmt::format("the ETC1S flag is {}, but tex_format is {}", saysEtc1s ? "set" : "clear",
                                   codecOf(header.format).label),
                       header.flags.range);
    if ((header.flags & ~kKnownFlags) != 0)
        builder.report(FindingCode::UnknownFlags,
                       fmt::format("flags has the bits 0x{:X}, but only 0x1F are defined", header.flags & ~kKnownFlags),
                       header.flags.range);
}

/// Section 4.2.1: images come in order and none is skipped, and the levels of each run from the largest down.
void checkMipChains(DocumentBuilder& builder, const Header& header) {
    const std::vector<SurfaceEntry>& surfaces = builder.document().surfaces;
    for (size_t i = 0; i < surfaces.size(); ++i) {
        const SurfaceEntry& surface = surfaces[i];
        const SurfaceEntry* larger = i > 0 && surfaces[i - 1].image == surface.image ? &surfaces[i - 1] : nullptr;
        const auto reportOrder = [&](const std::string& what) {
            builder.report(FindingCode::SliceOrder,
                           fmt::format("{} {}", builder.document().sliceName(surface.slice), what),
                           header.descriptorOf(surface.slice));
        };
        const uint32_t expected = larger != nullptr ? larger->level + 1 : 0;
        if (surface.level != expected)
            reportOrder(fmt::format("stands where level {} must", expected));
        else if (larger == nullptr && surface.image != (i > 0 ? surfaces[i - 1].image + 1 : 0))
            reportOrder("does not follow the image before it");
        else if (larger != nullptr &&
                 (surface.width != sizeAtLevel(larger->width, 1) || surface.height != sizeAtLevel(larger->height, 1)))
            builder.report(FindingCode::MipSize,
                           fmt::format("{} is {}×{}, but half of the level before is {}×{}",
                                       builder.document().sliceName(surface.slice), surface.width, surface.height,
                                       sizeAtLevel(larger->width, 1), sizeAtLevel(larger->height, 1)),
                           header.descriptorOf(surface.slice));
    }
    if (!surfaces.empty() && surfaces.back().image + 1 < header.imageCount)
        builder.report(FindingCode::SliceCount,
                       fmt::format("total_images is {}, but the slices end with image {}", header.imageCount.value,
                                   surfaces.back().image),
                       header.imageCount.range);
}

/// Only plain 2D images may differ from each other.
void checkShape(DocumentBuilder& builder, const Header& header) {
    const Document& document = builder.document();
    if (document.shape == Shape::Flat)
        return;
    if (document.shape == Shape::Cubemap && header.imageCount % kFacesOfCubemap != 0)
        builder.report(FindingCode::TextureType,
                       fmt::format("total_images is {}, but cubemaps need a multiple of 6", header.imageCount.value),
                       header.imageCount.range);
    if (document.shape == Shape::Cubemap && document.width != document.height)
        builder.report(
            FindingCode::TextureType,
            fmt::format("the faces are {}×{}, but a cubemap's must be square", document.width, document.height),
            document.sizeFields);
    for (const SurfaceEntry& surface : document.surfaces) {
        if (surface.level == 0 && (surface.width != document.width || surface.height != document.height))
            builder.report(FindingCode::TextureType,
                           fmt::format("image {} is {}×{}, but in this {} all must be {}×{}", surface.image,
                                       surface.width, surface.height, nameOf(document.shape), document.width,
                                       document.height),
                           header.descriptorOf(surface.slice));
    }
    if (!document.slices.empty() && document.slices[0].frame == FrameType::Predicted)
        builder.report(FindingCode::FirstFrame, "the first frame is not marked as an I-frame, but has none before it",
                       header.descriptorOf(0));
}

} // namespace

/// Section 4.1.1.
void checkVersion(DocumentBuilder& builder, const Header& header) {
    if (header.version != kCurrentVersion)
        builder.refuse(
            unsupported(FindingCode::BasisVersion,
                        fmt::format("the file has version 0x{:X}, and decoders read only 0x13", header.version.value),
                        header.version.range));
    else
        builder.checkField(header.headerSize == header.range.length, FindingCode::HeaderSize, "header_size",
                           header.headerSize, std::to_string(header.range.length));
}

/// Sections 3.0 and 4.1.1.
void checkTypeAndCounts(DocumentBuilder& builder, const Header& header) {
    if (header.type >= kShapeOfType.size())
        builder.report(FindingCode::TextureType,
                       fmt::format("tex_type is {}, but only 0 to 4 exist", header.type.value), header.type.range);
    if (header.sliceCount == 0 || header.imageCount == 0 || header.imageCount > header.sliceCount)
        builder.refuse(damaged(FindingCode::SliceCount,
                               fmt::format("the header counts {} and {}, but each image needs a slice",
                                           counted(header.imageCount, "image"), counted(header.sliceCount, "slice")),
                               {header.sliceCount.range.offset, 6}));
}

void checkFlagsAndImages(DocumentBuilder& builder, const Header& header) {
    // Earlier versions gave the flags other meanings.
    if (header.version == kCurrentVersion)
        checkFlags(builder, header);
    if (builder.document().slices.size() != header.sliceCount)
        return;
    checkMipChains(builder, header);
    checkShape(builder, header);
}

} // namespace texscope::basis
