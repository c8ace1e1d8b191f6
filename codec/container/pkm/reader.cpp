// PKM, as Ericsson's etcpack and Android's etc1tool write it, which is big-endian:
//
//   header, 16 bytes   the signature, the version, the type, the size in whole blocks, and the true size
//   blocks             ETC or EAC, of one image without mips
//
// It has no specification, so the rules here follow those programs' files.

#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"
#include "blocks/signed/signed_channels.h"
#include "container/container.h"
#include "container/pkm/pkm.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"
#include "document/payloads/stored_blocks.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

constexpr uint64_t kHeaderBytes = 16;
constexpr uint64_t kEtc1Type = 0;

struct Type {
    const BlockFormat* format;
    bool isSrgb = false;
};

/// By their number in the header. Type 2 is an RGBA layout that was dropped before ETC2 was published.
constexpr auto kTypes = std::to_array<Type>({
    {.format = &kEtc1Format},
    {.format = &kEtc2RgbFormat},
    {.format = nullptr},
    {.format = &kEtc2RgbaFormat},
    {.format = &kEtc2PunchThroughFormat},
    {.format = &kEacR11Format},
    {.format = &kEacRg11Format},
    {.format = &kEacR11SignedFormat},
    {.format = &kEacRg11SignedFormat},
    {.format = &kEtc2RgbFormat, .isSrgb = true},
    {.format = &kEtc2RgbaFormat, .isSrgb = true},
    {.format = &kEtc2PunchThroughFormat, .isSrgb = true},
});

struct Header {
    std::string_view version;
    Located type;
    Located paddedWidth;
    Located paddedHeight;
    Located width;
    Located height;
    NamedFormat named;
};

Header readHeader(DocumentBuilder& builder) {
    FieldReader reader(builder.file(), 0, &builder.addGroup("Header"), std::endian::big);
    reader.bytes("magic", kPkmSignature.size(), "“PKM ”");
    Header header;
    header.version = asText(reader.bytes("version", 2, "“10” for ETC1, or “20” for ETC2 and EAC too"));
    header.type = reader.number("type", 2, "unknown");
    if (header.type < kTypes.size() && kTypes[header.type].format != nullptr) {
        const Type& type = kTypes[header.type];
        header.named = {.format = type.format, .isSrgb = type.isSrgb, .statesTransfer = type.isSrgb};
        reader.explain(fmt::format("{}{}", type.format->name, type.isSrgb ? " sRGB" : ""));
    }
    header.paddedWidth = reader.number("paddedWidth", 2, "texels, in whole blocks");
    header.paddedHeight = reader.number("paddedHeight", 2, "texels, in whole blocks");
    header.width = reader.number("width", 2, "texels");
    header.height = reader.number("height", 2, "texels");
    return header;
}

void checkVersion(DocumentBuilder& builder, const Header& header) {
    const ByteRange place{kPkmSignature.size(), 2};
    if (header.version != "10" && header.version != "20")
        builder.report(FindingCode::PkmHeader,
                       fmt::format("the version is “{}”, but must be “10” or “20”", printable(header.version)), place);
    else if (header.version == "10")
        builder.checkField(header.type == kEtc1Type, FindingCode::PkmHeader, "type", header.type,
                           "0 (ETC1) in version 10");
}

/// Android's loader demands this, and takes the number of blocks from the true size, as this reader does.
void checkSide(DocumentBuilder& builder, std::string_view name, std::string_view paddedName, Located side,
               Located padded) {
    constexpr uint32_t kBlockSide = 4;
    const uint64_t wholeBlocks = uint64_t{divideRoundingUp(side.u32(), kBlockSide)} * kBlockSide;
    if (side == 0)
        builder.refuse(wrongField(FindingCode::PkmHeader, name, side, "at least 1"));
    else
        builder.checkField(padded >= side && padded <= wholeBlocks, FindingCode::PkmHeader, paddedName, padded,
                           fmt::format("{} for a {} of {}", wholeBlocks, name, side.value));
}

void checkHeader(DocumentBuilder& builder, const Header& header) {
    checkVersion(builder, header);
    checkSide(builder, "width", "paddedWidth", header.width, header.paddedWidth);
    checkSide(builder, "height", "paddedHeight", header.height, header.paddedHeight);
}

void readPkm(DocumentBuilder& builder) {
    const Header header = readHeader(builder);
    if (!builder.require("the header", RegionKind::Header, {0, kHeaderBytes}))
        return;
    Document& document = builder.document();
    document.width = std::max(header.width.u32(), 1U);
    document.height = std::max(header.height.u32(), 1U);
    document.sizeFields = {header.width.range.offset, 4};
    checkHeader(builder, header);

    if (header.named.format == nullptr) {
        document.codecLabel = fmt::format("PKM type {}", header.type.value);
        builder.claim("level 0", RegionKind::Color, {kHeaderBytes, document.fileSize - kHeaderBytes}, 0);
        return builder.refuse(
            unsupported(FindingCode::Codec, document.codecLabel + " is not decoded", header.type.range));
    }
    adoptFormat(document, header.named);
    if (builder.isRefused() || !builder.ensure(limits::checkSize(document.width, document.height, document.sizeFields)))
        return;

    const ByteRange blocks{kHeaderBytes, header.named.format->bytesFor(document.width, document.height)};
    addStoredImages(builder, {.imageBytes = blocks.length, .place = blocks});
    builder.claim("level 0", RegionKind::Color, blocks, 0);
    attachStoredBlocks(builder);
}

} // namespace

extern const Container kPkmContainer{.kind = ContainerKind::Pkm, .signature = kPkmSignature, .read = readPkm};

} // namespace texscope
