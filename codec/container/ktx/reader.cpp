// KTX 1.1, OpenGL's container (KTX File Format Specification, version 1, "File Structure"). Its numbers are in the byte
// order of the machine that wrote it, which a field after the identifier shows.
//
//   header, 64 bytes   the arguments of OpenGL's call to upload the texture: its format, size, layers, faces and levels
//   key/value data     for each entry its size, a key that ends in a zero byte, the value, and padding to 4 bytes
//   levels             from the largest down. Each has its size, and then its images by layer, face and depth
//
// Rows of uncompressed texels are padded to 4 bytes. Writers often get that wrong, which levels.cpp sorts out.

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/signed/signed_channels.h"
#include "container/container.h"
#include "container/ktx/ktx.h"
#include "container/ktx/levels.h"
#include "container/ktx/rules.h"
#include "core/finding_code.h"
#include "core/limits.h"
#include "core/text.h"
#include "document/payloads/stored_blocks.h"
#include "document/reading/key_values.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace texscope {
namespace {

using namespace ktx;

void describe(Document& document, const Header& header) {
    document.width = std::max(header.width.u32(), 1U);
    document.height = std::max(header.height.u32(), 1U);
    document.depth = std::max(header.depth.u32(), 1U);
    document.levels = std::clamp(header.levels.u32(), 1U, document.fullChain());
    document.images = std::clamp<uint64_t>(header.chains(), 1, UINT32_MAX) * document.depth;
    document.sizeFields = {header.width.range.offset, 8};
    if (header.depth != 0 && !header.hasSpareDepth())
        document.shape = Shape::Volume;
    else if (header.faces == kFacesOfCubemap)
        document.shape = Shape::Cubemap;
    else if (document.images > 1)
        document.shape = Shape::Array;
    if (header.gl.named.format != nullptr)
        adoptFormat(document, header.gl.named);
    else
        document.codecLabel = fmt::format("OpenGL format 0x{:04X}", header.internalFormat.value);
}

void readKeyValues(DocumentBuilder& builder, const Header& header) {
    const ByteRange section{kHeaderBytes, header.keyValueBytes};
    if (section.length == 0 || !builder.require("the key/value data", RegionKind::Metadata, section))
        return;
    Document& document = builder.document();
    FieldReader reader(builder.file().first(section.end()), section.offset, nullptr, header.order);
    std::set<std::string_view> keys;
    while (reader.offset() < section.end() && document.keyValues.size() < limits::kSurfaces) {
        const Located size = reader.number("", 4);
        const Bytes entry = reader.bytes("", size);
        const auto keySize = static_cast<size_t>(std::ranges::find(entry, 0) - entry.begin());
        if (!reader.isWhole() || keySize == entry.size()) {
            builder.report(
                FindingCode::KeyValue,
                fmt::format("key/value entry {} {}", document.keyValues.size(),
                            reader.isWhole() ? "has no zero byte after its key" : "runs past the end of its section"),
                size.range);
            break;
        }
        const KeyValue& added = document.keyValues.emplace_back(KeyValue{
            .key = entry.first(keySize), .value = entry.subspan(keySize + 1), .range = {size.range.offset, 4 + size}});
        if (keySize == 0 || !keys.insert(asText(added.key)).second)
            builder.reportLowered(
                FindingCode::KeyValue,
                fmt::format("the key “{}” is empty or stands twice", printable(added.key, kMostKeyBytesQuoted)),
                added.range);
        reader.bytes("", paddedToWords(size) - size);
    }
    Field& group = builder.addGroup("Key/value data");
    group.range = section;
    listKeyValues(document, group);
}

/// crunch keeps the FourCC that it would have given a DDS file, and writes BC5 under the code of its signed form.
void applyCrunchFourCc(DocumentBuilder& builder, const Header& header, std::string_view fourCc) {
    Document& document = builder.document();
    if (document.nativeFormat == &kBc3Format) {
        document.layout = layoutWithFourCc(fourCc).value_or(ChannelLayout{});
    } else if (document.nativeFormat == &kBc5SignedFormat && (fourCc == "A2XY" || fourCc == "ATI2")) {
        const Swizzle order =
            fourCc == "A2XY" ? Swizzle{kRed, kGreen, kZero, kOne} : Swizzle{kGreen, kRed, kZero, kOne};
        document.codec.clear();
        adoptFormat(document, {.format = &kBc5Format, .layout = {order, ChannelCoding::NormalXy}});
        builder.report(FindingCode::KtxOddity,
                       "glInternalFormat is signed BC5, but crunch writes unsigned blocks under that code",
                       header.internalFormat.range);
    }
}

void applyKeyValues(DocumentBuilder& builder, const Header& header) {
    Document& document = builder.document();
    const std::string_view orientation =
        findValue(document, "KTXorientation").value_or(findValue(document, "KTXOrientation").value_or(""));
    document.xFlipped = orientation.find("S=l") != std::string_view::npos;
    document.yFlipped = orientation.find("T=u") != std::string_view::npos;
    if (const auto fourCc = findValue(document, "CRNLIB_FOURCC"))
        applyCrunchFourCc(builder, header, *fourCc);
    // The key is KTX2's, and means the same here.
    if (const auto swizzle = parseSwizzle(findValue(document, "KTXswizzle").value_or("")))
        document.layout.swizzle = chained(document.layout.swizzle, *swizzle);
}

void readKtx(DocumentBuilder& builder) {
    const Header header = readHeader(builder);
    if (!builder.require("the header", RegionKind::Header, {0, kHeaderBytes}))
        return;
    Document& document = builder.document();
    describe(document, header);
    checkHeader(builder, header);
    readKeyValues(builder, header);
    applyKeyValues(builder, header);
    if (!builder.ensure(limits::checkSize(document.width, document.height, document.sizeFields)) ||
        !builder.ensure(checkSurfaceCount(document, header.chains())) || builder.isRefused())
        return;
    readLevels(builder, header);
    if (document.nativeFormat == nullptr)
        return builder.refuse(
            unsupported(FindingCode::Codec, document.codecLabel + " is not decoded", header.internalFormat.range));
    attachStoredBlocks(builder, {.padsRows = !document.nativeFormat->isCompressed(),
                                 .swappedBytes = header.order == std::endian::big ? header.gl.wordBytes : 1});
}

} // namespace

extern const Container kKtxContainer{
    .kind = ContainerKind::Ktx, .signature = kKtxSignature, .read = readKtx, .writer = &kKtxWriter};

} // namespace texscope
