#include "container/container.h"
#include "container/dds/dds.h"
#include "core/finding_code.h"

#include "blocks/uncompressed/video.h"
#include "container/dds/geometry.h"
#include "container/dds/palette.h"
#include "container/dds/reading.h"
#include "core/limits.h"
#include "core/text.h"
#include "document/payloads/stored_blocks.h"

#include <fmt/core.h>

namespace texscope {
namespace {

using namespace dds;

void describe(DocumentBuilder& builder, const Header& header, const Geometry& geometry) {
    Document& document = builder.document();
    document.width = geometry.width;
    document.height = geometry.height;
    document.depth = geometry.depth;
    document.levels = geometry.levels;
    document.images = geometry.chains() * geometry.depth;
    document.sizeFields = {header.height.range.offset, 8};
    document.shape = geometry.isVolume     ? Shape::Volume
                     : geometry.faces == 6 ? Shape::Cubemap
                     : document.images > 1 ? Shape::Array
                                           : Shape::Flat;
    if (geometry.isCube && geometry.faces != 6)
        builder.warning(
            FindingCode::DdsHeader,
            fmt::format("the cubemap has only {}, which Direct3D 10 and later refuse", counted(geometry.faces, "face")),
            header.shape.range);
    if (lacksSize(header))
        builder.refuse(damaged(FindingCode::Size,
                               fmt::format("its size is {}×{}", header.width.value, header.height.value),
                               document.sizeFields));
    for (Finding& finding : checkFields(header))
        builder.report(std::move(finding));
}

void adoptReading(DocumentBuilder& builder, const Header& header, const Reading& reading) {
    const ByteRange place = header.extended ? header.extended->format.range : header.pixels.range;
    for (const std::string& oddity : reading.oddities)
        builder.warning(FindingCode::DdsOddity, oddity, place);
    if (reading.named.format != nullptr) {
        builder.document().alphaMode = reading.alphaMode;
        return adoptFormat(builder.document(), reading.named);
    }
    const std::string name = header.extended ? fmt::format("DXGI format {}", header.extended->format.value)
                             : (header.pixels.flags & kHasFourCc) != 0
                                 ? "the FourCC " + nameOfFourCc(header.pixels.fourCc)
                                 : "this pixel format";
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
        builder.warning(FindingCode::DdsOddity,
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
    const Reading reading = readingOf(header);
    describe(builder, header, geometry);
    adoptReading(builder, header, reading);
    if (!builder.ensure(limits::checkSize(document.width, document.height, document.sizeFields)) ||
        !builder.ensure(checkSurfaceCount(document, geometry.chains())) || builder.isRefused())
        return;

    const ByteRange palette{header.end, reading.hasPalette ? kPaletteBytes : 0};
    if (!builder.require("the palette", RegionKind::Metadata, palette))
        return;
    readSurfaces(builder, header, geometry, palette.end());
    if (reading.hasPalette)
        applyPalette(builder, palette.offset);
}

} // namespace

extern const Container kDdsContainer{ContainerKind::Dds, kDdsSignature, readDds, nullptr, &kDdsWriter};

} // namespace texscope
