// Direct3D's container (Microsoft's Programming Guide for DDS, "DDS File Layout"). All numbers are little-endian.
//
//   "DDS "
//   header, 124 bytes       the size, the count of levels, the shape, and a pixel format: a FourCC or four bit masks
//   DX10 header, 20 bytes   only if the FourCC is "DX10": a DXGI format, the count of layers and the kind of alpha
//   palette, 1024 bytes     only if the texels are indices
//   data                    for each layer and each of its faces, all levels from the largest down
//
// Nothing states an offset or a length, so the place of every surface follows from the header (geometry.cpp). Writers
// differ widely in how they name a format, which interpretation.cpp sorts out.

#include "blocks/uncompressed/video.h"
#include "container/container.h"
#include "container/dds/dds.h"
#include "container/dds/geometry.h"
#include "container/dds/interpretation.h"
#include "container/dds/palette.h"
#include "container/dds/rules.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"
#include "document/payloads/stored_blocks.h"

#include <fmt/core.h>

namespace texscope {
namespace {

using namespace dds;

void describe(Document& document, const Header& header, const Geometry& geometry) {
    document.width = geometry.width;
    document.height = geometry.height;
    document.depth = geometry.depth;
    document.levels = geometry.levels;
    document.images = geometry.chains() * geometry.depth;
    document.sizeFields = {header.height.range.offset, 8};
    if (geometry.isVolume)
        document.shape = Shape::Volume;
    else if (geometry.faces == kFacesOfCubemap)
        document.shape = Shape::Cubemap;
    else if (document.images > 1)
        document.shape = Shape::Array;
}

void checkHeader(DocumentBuilder& builder, const Header& header, const Geometry& geometry) {
    if (geometry.isCube && geometry.faces != kFacesOfCubemap)
        builder.reportLowered(
            FindingCode::DdsHeader,
            fmt::format("the cubemap has only {}, which Direct3D 10 and later refuse", counted(geometry.faces, "face")),
            header.shape.range);
    if (lacksSize(header))
        builder.refuse(damaged(FindingCode::Size,
                               fmt::format("its size is {}×{}", header.width.value, header.height.value),
                               builder.document().sizeFields));
    for (Finding& finding : checkFields(header))
        builder.report(std::move(finding));
}

std::string nameOfStatedFormat(const Header& header) {
    if (header.extended)
        return fmt::format("DXGI format {}", header.extended->format.value);
    if ((header.pixels.flags & kHasFourCc) != 0)
        return "the FourCC " + nameOfFourCc(header.pixels.fourCc);
    return "this pixel format";
}

void adoptInterpretation(DocumentBuilder& builder, const Header& header, const Interpretation& interpretation) {
    const ByteRange place = header.extended ? header.extended->format.range : header.pixels.range;
    for (const std::string& oddity : interpretation.oddities)
        builder.report(FindingCode::DdsOddity, oddity, place);
    if (interpretation.named.format != nullptr) {
        builder.document().alphaMode = interpretation.alphaMode;
        return adoptFormat(builder.document(), interpretation.named);
    }
    const std::string name = nameOfStatedFormat(header);
    builder.document().codecLabel = name;
    builder.refuse(unsupported(FindingCode::Codec, name + " is not decoded", place));
}

/// No flag says that rows are padded, so only a length that fits nothing else shows it.
Rows rowsOf(const Geometry& geometry, const BlockFormat& format, uint64_t dataBytes) {
    const bool isPadded = !format.isCompressed() && !isPlanar(format) && dataBytesOf(geometry, format) != dataBytes &&
                          dataBytesOf(geometry, format, Rows::Padded) == dataBytes;
    return isPadded ? Rows::Padded : Rows::Tight;
}

void readSurfaces(DocumentBuilder& builder, const Header& header, const Geometry& geometry, uint64_t offset) {
    const Document& document = builder.document();
    const BlockFormat& format = *document.nativeFormat;
    const Rows rows = rowsOf(geometry, format, document.fileSize - offset);
    if (rows == Rows::Padded)
        builder.report(FindingCode::DdsOddity,
                       "the file's length shows that each row is padded to 4 bytes, as in DirectDraw",
                       header.pitch.range);
    for (uint32_t chain = 0; chain < geometry.chains(); ++chain) {
        for (uint32_t level = 0; level < geometry.levels; ++level) {
            const StoredImages images{.level = level,
                                      .firstImage = chain * sizeAtLevel(geometry.depth, level),
                                      .imageBytes = imageBytesAt(geometry, format, level, rows),
                                      .place = {offset}};
            const ByteRange range{offset, addStoredImages(builder, images)};
            builder.claim(geometry.chains() > 1 ? fmt::format("{}, level {}", document.imageName(chain), level)
                                                : fmt::format("level {}", level),
                          RegionKind::Color, range, level);
            offset = range.end();
        }
    }
    attachStoredBlocks(builder, {.padsRows = rows == Rows::Padded});
}

void readDds(DocumentBuilder& builder) {
    const Header header = readHeader(builder.file(), [&](std::string_view name) { return &builder.addGroup(name); });
    if (!builder.require("the header", RegionKind::Header, {0, header.end}))
        return;
    const Document& document = builder.document();
    const Geometry geometry = geometryOf(header);
    const Interpretation interpretation = interpret(header);
    describe(builder.document(), header, geometry);
    checkHeader(builder, header, geometry);
    adoptInterpretation(builder, header, interpretation);
    if (!builder.ensure(limits::checkSize(document.width, document.height, document.sizeFields)) ||
        !builder.ensure(checkSurfaceCount(document, geometry.chains())) || builder.isRefused())
        return;

    const ByteRange palette{header.end, interpretation.hasPalette ? kPaletteBytes : 0};
    if (!builder.require("the palette", RegionKind::Metadata, palette))
        return;
    readSurfaces(builder, header, geometry, palette.end());
    if (interpretation.hasPalette)
        applyPalette(builder, palette.offset);
}

} // namespace

extern const Container kDdsContainer{
    .kind = ContainerKind::Dds, .signature = kDdsSignature, .read = readDds, .writer = &kDdsWriter};

} // namespace texscope
