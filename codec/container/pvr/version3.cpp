// Version 3 (PVR File Format Specification):
//
//   header, 52 bytes   the signature, the pixel format (version3_formats.cpp), the colour space, the size, the counts
//   metadata           the orientation, the order of the faces and more (metadata.cpp)
//   levels             from the largest down. Each holds its images by layer, face and depth
//
// Nothing is padded, except that PVRTC1 keeps at least 2×2 blocks.

#include "container/pvr/metadata.h"
#include "container/pvr/pixel_format.h"
#include "container/pvr/pvr.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "document/payloads/stored_blocks.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::pvr {
namespace {

constexpr uint64_t kPremultipliedFlag = 2;
constexpr auto kFlags = std::to_array<Named>({{kPremultipliedFlag, "premultiplied"}});

constexpr uint64_t kLinearSpace = 0;
constexpr uint64_t kSrgbSpace = 1;
constexpr auto kColorSpaces = std::to_array<Named>({{kLinearSpace, "linear"}, {kSrgbSpace, "sRGB"}});

constexpr auto kChannelTypes = std::to_array<Named>({{0, "unsigned byte, normalised"},
                                                     {1, "signed byte, normalised"},
                                                     {2, "unsigned byte"},
                                                     {3, "signed byte"},
                                                     {4, "unsigned short, normalised"},
                                                     {5, "signed short, normalised"},
                                                     {6, "unsigned short"},
                                                     {7, "signed short"},
                                                     {8, "unsigned integer, normalised"},
                                                     {9, "signed integer, normalised"},
                                                     {10, "unsigned integer"},
                                                     {11, "signed integer"},
                                                     {12, "signed float"},
                                                     {13, "unsigned float"}});

struct Header {
    Located flags;
    Located pixelFormat;
    Located colorSpace;
    Located height;
    Located width;
    Located depth;
    Located layers;
    Located faces;
    Located levels;
    Located metadataBytes;
    PixelFormat format;

    /// The layers times the faces.
    [[nodiscard]] uint64_t chains() const { return std::max<uint64_t>(layers, 1) * std::max<uint64_t>(faces, 1); }

    /// Of a format that is spelled out; 1 for one from the list.
    [[nodiscard]] size_t channelCount() const {
        return std::max(divideRoundingUp(static_cast<uint32_t>(std::bit_width(pixelFormat.value >> 32)), 8), 1U);
    }
};

Header readHeader(DocumentBuilder& builder, std::endian order) {
    constexpr uint64_t kChannelTypeOffset = 20;
    const uint64_t channelType = FieldReader(builder.file(), kChannelTypeOffset, nullptr, order).number("", 4);
    FieldReader reader(builder.file(), 0, &builder.addGroup("Header"), order);
    reader.hex("version", 4, order == std::endian::big ? "PVR 3, big-endian" : "PVR 3, little-endian");
    Header header;
    header.flags = reader.flags("flags", 4, kFlags);
    header.pixelFormat = reader.hex("pixelFormat", 8);
    header.format = formatOfVersion3(header.pixelFormat, channelType);
    reader.explain(header.format.name());
    header.colorSpace = reader.choice("colourSpace", 4, kColorSpaces);
    reader.choice("channelType", 4, kChannelTypes);
    header.height = reader.number("height", 4, "texels");
    header.width = reader.number("width", 4, "texels");
    header.depth = reader.number("depth", 4, "texels; 1 unless it is a volume");
    header.layers = reader.number("numSurfaces", 4, "layers of an array");
    header.faces = reader.number("numFaces", 4, "6 for a cubemap");
    header.levels = reader.number("mipMapCount", 4, "levels, with the largest");
    header.metadataBytes = reader.number("metaDataSize", 4, "bytes");
    return header;
}

void describe(Document& document, const Header& header) {
    document.width = std::max(header.width.u32(), 1U);
    document.height = std::max(header.height.u32(), 1U);
    document.depth = std::max(header.depth.u32(), 1U);
    document.levels = std::clamp(header.levels.u32(), 1U, document.fullChain());
    document.images = std::min<uint64_t>(header.chains(), UINT32_MAX) * document.depth;
    document.sizeFields = {header.height.range.offset, 8};
    if (document.depth > 1)
        document.shape = Shape::Volume;
    else if (header.faces == kFacesOfCubemap)
        document.shape = Shape::Cubemap;
    else if (document.images > 1)
        document.shape = Shape::Array;

    PixelFormat format = header.format;
    format.named.isSrgb = header.colorSpace == kSrgbSpace;
    format.named.statesTransfer = header.colorSpace <= kSrgbSpace;
    if ((header.flags & kPremultipliedFlag) != 0)
        format.alphaMode = AlphaMode::Premultiplied;
    adoptPixelFormat(document, format);
}

void checkHeader(DocumentBuilder& builder, const Header& header) {
    const auto require = [&](bool holds, std::string_view name, Located field, std::string_view expected) {
        builder.checkField(holds, FindingCode::PvrHeader, name, field, expected);
    };
    const auto expectCount = [&](std::string_view name, Located count) {
        if (count == 0)
            builder.report(FindingCode::PvrOddity, fmt::format("{} is 0, which is taken as 1", name), count.range);
    };
    if (header.width == 0)
        builder.refuse(wrongField(FindingCode::PvrHeader, "width", header.width, "at least 1"));
    if (header.height == 0)
        builder.refuse(wrongField(FindingCode::PvrHeader, "height", header.height, "at least 1"));
    expectCount("depth", header.depth);
    expectCount("numSurfaces", header.layers);
    expectCount("numFaces", header.faces);
    expectCount("mipMapCount", header.levels);

    const uint32_t fullChain = builder.document().fullChain();
    require(header.levels <= fullChain, "mipMapCount", header.levels,
            fmt::format("at most {} for this size", fullChain));
    require(header.faces != kFacesOfCubemap || (header.width == header.height && header.depth <= 1), "numFaces",
            header.faces, "1 unless the texture is a flat square");
    if (header.faces > 1 && header.faces != kFacesOfCubemap)
        builder.report(FindingCode::PvrOddity,
                       fmt::format("numFaces is {}, which is no whole cubemap, so the faces are shown as layers",
                                   header.faces.value),
                       header.faces.range);
    if (const uint64_t unknown = header.flags & ~kPremultipliedFlag; unknown != 0)
        builder.report(FindingCode::UnknownFlags, fmt::format("flags has the unknown bits 0x{:X}", unknown),
                       header.flags.range);
    if (header.colorSpace > kSrgbSpace)
        builder.report(FindingCode::PvrOddity,
                       fmt::format("colourSpace is {}, which is neither linear nor sRGB, and is not applied",
                                   header.colorSpace.value),
                       header.colorSpace.range);
}

/// Returns the bytes of the level.
uint64_t addLevel(DocumentBuilder& builder, uint32_t level, uint64_t offset, uint32_t chains, const FaceOrder& order) {
    const Document& document = builder.document();
    const Extent extent = Extent{document.width, document.height}.atLevel(level);
    const uint64_t imageBytes = document.nativeFormat->gpuBytesFor(extent.width, extent.height);
    if (document.shape != Shape::Cubemap || order == kUsualFaceOrder)
        return addStoredImages(builder,
                               {.level = level, .layers = chains, .imageBytes = imageBytes, .place = {offset, 0}});
    for (uint32_t stored = 0; stored < chains; ++stored) {
        const uint32_t face = stored % kFacesOfCubemap;
        addStoredImages(builder, {.level = level,
                                  .firstImage = stored - face + order[face],
                                  .imageBytes = imageBytes,
                                  .place = {offset + stored * imageBytes, 0}});
    }
    return chains * imageBytes;
}

} // namespace

void readVersion3(DocumentBuilder& builder, std::endian order) {
    const Header header = readHeader(builder, order);
    if (!builder.require("the header", RegionKind::Header, {0, kHeaderBytes}))
        return;
    Document& document = builder.document();
    describe(document, header);
    checkHeader(builder, header);
    const ByteRange section{kHeaderBytes, header.metadataBytes};
    if (!builder.require("the metadata", RegionKind::Metadata, section))
        return;
    const Metadata metadata = readMetadata(builder, section, order, header.channelCount());

    if (document.nativeFormat == nullptr)
        return refuseFormat(builder, section.end(), header.pixelFormat.range);
    if (metadata.mixedChannelTypes && document.nativeFormat != &plainFormatNamed("D24_UNORM_S8_UINT")) {
        document.codecLabel += " with channels of different types";
        return refuseFormat(builder, section.end(), *metadata.mixedChannelTypes);
    }
    if (builder.isRefused() ||
        !builder.ensure(limits::checkSize(document.width, document.height, document.sizeFields)) ||
        !builder.ensure(checkSurfaceCount(document, header.chains())))
        return;

    ByteRange data{section.end(), 0};
    for (uint32_t level = 0; level < document.levels; ++level) {
        data = data.following(
            addLevel(builder, level, data.end(), static_cast<uint32_t>(header.chains()), metadata.faceOrder));
        builder.claim(fmt::format("level {}", level), RegionKind::Color, data, level);
    }
    attachStoredBlocks(builder, {.swappedBytes = swappedBytesOf(*document.nativeFormat, order)});
}

} // namespace texscope::pvr
