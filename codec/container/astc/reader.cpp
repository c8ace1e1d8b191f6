// The .astc file of Arm's encoder (astc-encoder, Docs/FileFormat.md), which is little-endian:
//
//   header, 16 bytes   the signature, the three sides of a block in a byte each, and those of the image in three each
//   blocks             of one image or volume, without mips
//
// Nothing in it says whether the blocks are linear, sRGB or HDR.

#include "blocks/astc/library.h"
#include "container/astc/astc.h"
#include "container/container.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "document/payloads/stored_blocks.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

constexpr uint64_t kHeaderBytes = 16;

struct Header {
    Located blockWidth;
    Located blockHeight;
    Located blockDepth;
    Located width;
    Located height;
    Located depth;
};

Header readHeader(DocumentBuilder& builder) {
    FieldReader reader(builder.file(), 0, &builder.addGroup("Header"));
    reader.bytes("magic", kAstcSignature.size(), "marks an .astc file");
    Header header;
    header.blockWidth = reader.number("block_x", 1, "texels of a block");
    header.blockHeight = reader.number("block_y", 1, "texels of a block");
    header.blockDepth = reader.number("block_z", 1, "1 unless the blocks have three dimensions");
    header.width = reader.number("dim_x", 3, "texels");
    header.height = reader.number("dim_y", 3, "texels");
    header.depth = reader.number("dim_z", 3, "1 unless it is a volume");
    return header;
}

Result<const BlockFormat*> formatOf(const Header& header) {
    for (size_t i = 0; i < astc::kBlockSizes.size(); ++i) {
        const auto [width, height, depth] = astc::kBlockSizes[i];
        if (header.blockWidth == width && header.blockHeight == height && header.blockDepth == depth)
            return &astc::formatOf(i, astc::Profile::Ldr);
    }
    return damaged(FindingCode::AstcHeader,
                   fmt::format("the block size is {}×{}×{}, which ASTC does not have", header.blockWidth.value,
                               header.blockHeight.value, header.blockDepth.value),
                   {header.blockWidth.range.offset, 3});
}

Status checkHeader(const Header& header) {
    if (header.width == 0)
        return wrongField(FindingCode::AstcHeader, "dim_x", header.width, "at least 1");
    if (header.height == 0)
        return wrongField(FindingCode::AstcHeader, "dim_y", header.height, "at least 1");
    if (header.depth == 0)
        return wrongField(FindingCode::AstcHeader, "dim_z", header.depth, "at least 1");
    return {};
}

void readAstc(DocumentBuilder& builder) {
    const Header header = readHeader(builder);
    if (!builder.require("the header", RegionKind::Header, {0, kHeaderBytes}))
        return;
    Document& document = builder.document();
    document.width = std::max(header.width.u32(), 1U);
    document.height = std::max(header.height.u32(), 1U);
    document.depth = std::max(header.depth.u32(), 1U);
    document.images = document.depth;
    document.shape = document.depth > 1 ? Shape::Volume : Shape::Flat;
    document.sizeFields = {header.width.range.offset, kHeaderBytes - header.width.range.offset};

    const auto format = formatOf(header);
    if (!format)
        return builder.refuse(format.failure());
    adoptFormat(document, {*format});
    if (!builder.ensure(checkHeader(header)) ||
        !builder.ensure(limits::checkSize(document.width, document.height, document.sizeFields)) ||
        !builder.ensure(checkSurfaceCount(document, 1)))
        return;

    ByteRange blocks{kHeaderBytes, 0};
    blocks.length =
        addStoredImages(builder, {.imageBytes = (*format)->bytesFor(document.width, document.height), .place = blocks});
    builder.claim("level 0", RegionKind::Color, blocks, 0);
    attachStoredBlocks(builder);
}

} // namespace

extern const Container kAstcContainer{.kind = ContainerKind::Astc, .signature = kAstcSignature, .read = readAstc};

} // namespace texscope
