#include "container/container.h"
#include "container/ktx/ktx.h"
#include "core/finding_code.h"

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/signed/signed_channels.h"
#include "container/ktx/levels.h"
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

/// Early versions of bgfx's writer gave every texture a depth of 1, cubemaps too.
bool hasSpareDepth(const Header& header) {
    return header.depth == 1 && (header.faces == 6 || header.faces == 0);
}

void describe(Document& document, const Header& header) {
    document.width = std::max(header.width.u32(), 1U);
    document.height = std::max(header.height.u32(), 1U);
    document.depth = std::max(header.depth.u32(), 1U);
    document.levels = std::max(header.levels.u32(), 1U);
    document.images = std::clamp<uint64_t>(header.chains(), 1, UINT32_MAX) * document.depth;
    document.sizeFields = {header.width.range.offset, 8};
    document.shape = header.depth != 0 && !hasSpareDepth(header) ? Shape::Volume
                     : header.faces == 6                         ? Shape::Cubemap
                     : document.images > 1                       ? Shape::Array
                                                                 : Shape::Flat;
    if (header.gl.named.format != nullptr)
        adoptFormat(document, header.gl.named);
    else
        document.codecLabel = fmt::format("OpenGL format 0x{:04X}", header.internalFormat.value);
}

void checkHeader(DocumentBuilder& builder, const Header& header) {
    const auto require = [&](bool holds, std::string_view name, Located field, std::string_view expected) {
        if (!holds)
            builder.report(wrongField(FindingCode::KtxHeader, name, field, expected).asFinding());
    };
    Document& document = builder.document();
    if (asText(header.identifier.last(4)) != kKtxLineEnds)
        builder.error(
            FindingCode::KtxHeader,
            fmt::format("the identifier ends in {}, but must end in 0D 0A 1A 0A", hexDump(header.identifier.last(4))),
            {8, 4});
    require(header.mark == kKtxOrderMark, "endianness", header.mark, "0x04030201");
    if (header.width == 0)
        builder.refuse(wrongField(FindingCode::KtxHeader, "pixelWidth", header.width, "at least 1"));
    require(header.faces <= 1 || header.faces == 6, "numberOfFaces", header.faces, "1 or 6");
    require(header.faces != 6 || (header.width == header.height && header.depth <= 1), "numberOfFaces", header.faces,
            "1 unless the texture is a flat square");
    require(header.depth == 0 || header.height != 0, "pixelHeight", header.height, "at least 1 in 3D");
    require((header.type == 0) == (header.format == 0) || header.formatOddity, "glFormat", header.format,
            "0 just if glType is");
    require(header.keyValueBytes % 4 == 0, "bytesOfKeyValueData", header.keyValueBytes, "a multiple of 4");
    const uint32_t fullChain = document.fullChain();
    require(header.levels <= fullChain, "numberOfMipmapLevels", header.levels,
            fmt::format("at most {} for this size", fullChain));
    document.levels = std::min(document.levels, fullChain);
    if (document.nativeFormat != nullptr && !header.formatOddity && header.typeSize != header.gl.wordBytes)
        builder.warning(
            FindingCode::KtxHeader,
            wrongField(FindingCode::KtxHeader, "glTypeSize", header.typeSize, std::to_string(header.gl.wordBytes))
                .message,
            header.typeSize.range);
}

void reportOddities(DocumentBuilder& builder, const Header& header) {
    if (header.formatOddity)
        builder.report(*header.formatOddity);
    if (header.faces == 0)
        builder.warning(FindingCode::KtxOddity, "numberOfFaces is 0, but must be 1 or 6; it is taken as 1",
                        header.faces.range);
    else if (hasSpareDepth(header))
        builder.warning(FindingCode::KtxOddity, "pixelDepth is 1, but must be 0 in a cubemap", header.depth.range);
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
            builder.error(
                FindingCode::KeyValue,
                fmt::format("key/value entry {} {}", document.keyValues.size(),
                            reader.isWhole() ? "has no zero byte after its key" : "runs past the end of its section"),
                size.range);
            break;
        }
        const KeyValue& added = document.keyValues.emplace_back(
            KeyValue{entry.first(keySize), entry.subspan(keySize + 1), {size.range.offset, 4 + size}});
        if (keySize == 0 || !keys.insert(asText(added.key)).second)
            builder.warning(FindingCode::KeyValue,
                            fmt::format("the key “{}” is empty or stands twice", printable(added.key, 40)),
                            added.range);
        reader.bytes("", toWords(size) - size);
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
        builder.warning(FindingCode::KtxOddity,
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
    reportOddities(builder, header);
    readKeyValues(builder, header);
    applyKeyValues(builder, header);
    if (!builder.ensure(limits::checkSize(document.width, document.height, document.sizeFields)) ||
        !builder.ensure(checkSurfaceCount(document, header.chains())) || builder.isRefused())
        return;
    readLevels(builder, header);
    if (document.nativeFormat == nullptr)
        return builder.refuse(
            unsupported(FindingCode::Codec, document.codecLabel + " is not decoded", header.internalFormat.range));
    attachStoredBlocks(
        builder, {!document.nativeFormat->isCompressed(), header.order == std::endian::big ? header.gl.wordBytes : 1});
}

} // namespace

extern const Container kKtxContainer{ContainerKind::Ktx, kKtxSignature, readKtx, nullptr, &kKtxWriter};

} // namespace texscope
