#include "container/container.h"
#include "container/ktx/ktx.h"

#include "container/key_values.h"
#include "container/stored_blocks.h"
#include "core/limits.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace texscope {
namespace {

constexpr uint64_t kHeaderBytes = 64;
constexpr uint32_t kSwappedOrderMark = 0x01020304;

struct Header {
    std::endian order = std::endian::little;
    Bytes identifier;
    Located mark;
    Located type;
    Located typeSize;
    Located format;
    Located internalFormat;
    Located width;
    Located height;
    Located depth;
    Located layers;
    Located faces;
    Located levels;
    Located keyValueBytes;
    GlFormat gl;

    [[nodiscard]] uint64_t chains() const { return std::max<uint64_t>(layers, 1) * faces; }
    /// Only then is a level's size that of one face.
    [[nodiscard]] bool isLoneCubemap() const { return faces == 6 && layers == 0; }
};

uint64_t toWords(uint64_t bytes) {
    return (bytes + 3) / 4 * 4;
}

Header readHeader(DocumentBuilder& builder) {
    Header header;
    if (FieldReader(builder.file(), 12, nullptr).number("", 4) == kSwappedOrderMark)
        header.order = std::endian::big;
    FieldReader reader(builder.file(), 0, &builder.addGroup("Header"), header.order);
    header.identifier = reader.bytes("identifier", 12, "«KTX 11» and line ends");
    header.mark = reader.hex("endianness", 4, header.order == std::endian::big ? "big-endian" : "little-endian");
    header.type = reader.hex("glType", 4, "0 if compressed");
    header.typeSize = reader.number("glTypeSize", 4, "bytes of the words that byte order applies to");
    header.format = reader.hex("glFormat", 4, "0 if compressed");
    header.internalFormat = reader.hex("glInternalFormat", 4);
    header.gl = formatOfGl(header.type, header.format, header.internalFormat);
    reader.explain(header.gl.named.format != nullptr ? header.gl.named.format->name : "unknown");
    reader.hex("glBaseInternalFormat", 4, "its channels");
    header.width = reader.number("pixelWidth", 4, "texels");
    header.height = reader.number("pixelHeight", 4, "texels; 0 in 1D");
    header.depth = reader.number("pixelDepth", 4, "texels; 0 unless 3D");
    header.layers = reader.number("numberOfArrayElements", 4, "0 unless an array");
    header.faces = reader.number("numberOfFaces", 4, "6 for a cubemap");
    header.levels = reader.number("numberOfMipmapLevels", 4, "0 asks the loader to make mips");
    header.keyValueBytes = reader.number("bytesOfKeyValueData", 4);
    return header;
}

void describe(Document& document, const Header& header) {
    document.width = std::max(header.width.u32(), 1U);
    document.height = std::max(header.height.u32(), 1U);
    document.depth = std::max(header.depth.u32(), 1U);
    document.levels = std::max(header.levels.u32(), 1U);
    document.images = std::clamp<uint64_t>(header.chains(), 1, UINT32_MAX) * document.depth;
    document.sizeFields = {header.width.range.offset, 8};
    document.shape = header.depth != 0     ? Shape::Volume
                     : header.faces == 6   ? Shape::Cubemap
                     : document.images > 1 ? Shape::Array
                                           : Shape::Flat;
    if (header.gl.named.format != nullptr)
        adoptFormat(document, header.gl.named);
    else
        document.codecLabel = fmt::format("OpenGL format 0x{:04X}", header.internalFormat.value);
}

void checkHeader(DocumentBuilder& builder, const Header& header) {
    const auto require = [&](bool holds, std::string_view name, Located field, std::string_view expected) {
        if (!holds)
            builder.report(wrongField("ktx-header", name, field, expected).asFinding());
    };
    Document& document = builder.document();
    if (asText(header.identifier.last(4)) != kKtxLineEnds)
        builder.error(
            "ktx-header",
            fmt::format("the identifier ends in {}, but must end in 0D 0A 1A 0A", hexDump(header.identifier.last(4))),
            {8, 4});
    require(header.mark == kKtxOrderMark, "endianness", header.mark, "0x04030201");
    if (header.width == 0 || header.faces == 0)
        builder.refuse(header.width == 0 ? wrongField("ktx-header", "pixelWidth", header.width, "at least 1")
                                         : wrongField("ktx-header", "numberOfFaces", header.faces, "1 or 6"));
    require(header.faces <= 1 || header.faces == 6, "numberOfFaces", header.faces, "1 or 6");
    require(header.faces != 6 || (header.width == header.height && header.depth == 0), "numberOfFaces", header.faces,
            "1 unless the texture is a flat square");
    require(header.depth == 0 || header.height != 0, "pixelHeight", header.height, "at least 1 in 3D");
    require((header.type == 0) == (header.format == 0), "glFormat", header.format, "0 just if glType is");
    require(header.keyValueBytes % 4 == 0, "bytesOfKeyValueData", header.keyValueBytes, "a multiple of 4");
    const uint32_t fullChain = document.fullChain();
    require(header.levels <= fullChain, "numberOfMipmapLevels", header.levels,
            fmt::format("at most {} for this size", fullChain));
    document.levels = std::min(document.levels, fullChain);
    if (document.nativeFormat != nullptr && header.typeSize != header.gl.wordBytes)
        builder.warning(
            "ktx-header",
            wrongField("ktx-header", "glTypeSize", header.typeSize, std::to_string(header.gl.wordBytes)).message,
            header.typeSize.range);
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
                "key-value",
                fmt::format("key/value entry {} {}", document.keyValues.size(),
                            reader.isWhole() ? "has no zero byte after its key" : "runs past the end of its section"),
                size.range);
            break;
        }
        const KeyValue& added = document.keyValues.emplace_back(
            KeyValue{entry.first(keySize), entry.subspan(keySize + 1), {size.range.offset, 4 + size}});
        if (keySize == 0 || !keys.insert(asText(added.key)).second)
            builder.warning("key-value", fmt::format("the key “{}” is empty or stands twice", printable(added.key, 40)),
                            added.range);
        reader.bytes("", toWords(size) - size);
    }
    Field& group = builder.addGroup("Key/value data");
    group.range = section;
    listKeyValues(document, group);
    const std::string_view orientation =
        findValue(document, "KTXorientation").value_or(findValue(document, "KTXOrientation").value_or(""));
    document.xFlipped = orientation.find("S=l") != std::string_view::npos;
    document.yFlipped = orientation.find("T=u") != std::string_view::npos;
}

/// Writers differ on whether they pad rows and PVRTC1's smallest levels, so the stated size chooses.
uint64_t imageBytesAt(DocumentBuilder& builder, const Header& header, uint32_t level, Located stated) {
    const Document& document = builder.document();
    const BlockFormat& format = *document.nativeFormat;
    const uint32_t width = sizeAtLevel(document.width, level);
    const uint32_t height = sizeAtLevel(document.height, level);
    const uint64_t tight = format.bytesFor(width, height);
    const uint64_t padded =
        format.isCompressed() ? format.gpuBytesFor(width, height) : toWords(format.bytesFor(width, 1)) * height;
    const uint64_t images = (header.isLoneCubemap() ? 1 : header.chains()) * slabsAt(document, level);
    const bool isTight = stated == tight * images;
    if (stated != padded * images && !(isTight && format.isCompressed()) && stated.range.fitsIn(builder.file().size()))
        builder.error("ktx-level",
                      fmt::format("level {}'s imageSize is {}, but must be {}{}", level, stated.value, padded * images,
                                  isTight ? ", with each row padded to 4 bytes" : ""),
                      stated.range);
    return isTight ? tight : padded;
}

void readLevels(DocumentBuilder& builder, const Header& header) {
    Document& document = builder.document();
    Field& sizes = builder.addGroup("Levels");
    uint64_t offset = kHeaderBytes + header.keyValueBytes;
    for (uint32_t level = 0; level < document.levels; ++level) {
        const Located stated =
            FieldReader(builder.file(), offset, &sizes, header.order)
                .number(fmt::format("imageSize {}", level), 4, header.isLoneCubemap() ? "bytes of one face" : "bytes");
        builder.claim(fmt::format("the size of level {}", level), RegionKind::Index, stated.range);
        ByteRange data = stated.range.following(toWords(stated) * (header.isLoneCubemap() ? 6 : 1));
        if (document.nativeFormat != nullptr)
            data.length = addStoredImages(builder, {.level = level,
                                                    .layers = static_cast<uint32_t>(header.chains()),
                                                    .imageBytes = imageBytesAt(builder, header, level, stated),
                                                    .place = data,
                                                    .entry = stated.range});
        builder.claim(fmt::format("level {}", level), RegionKind::Color, data, level);
        offset = data.offset + toWords(data.length);
        // The padding after the last level is often left out.
        builder.declareEnd(std::max(data.end(), std::min<uint64_t>(offset, document.fileSize)));
    }
}

void readKtx(DocumentBuilder& builder) {
    const Header header = readHeader(builder);
    if (!builder.require("the header", RegionKind::Header, {0, kHeaderBytes}))
        return;
    Document& document = builder.document();
    describe(document, header);
    checkHeader(builder, header);
    readKeyValues(builder, header);
    if (!builder.ensure(limits::checkSize(document.width, document.height, document.sizeFields)) ||
        !builder.ensure(checkSurfaceCount(document, header.chains())) || builder.isRefused())
        return;
    readLevels(builder, header);
    if (document.nativeFormat == nullptr)
        return builder.refuse(
            unsupported("codec", document.codecLabel + " is not decoded", header.internalFormat.range));
    attachStoredBlocks(
        builder, {!document.nativeFormat->isCompressed(), header.order == std::endian::big ? header.gl.wordBytes : 1});
}

} // namespace

extern const Container kKtxContainer{"ktx", kKtxSignature, readKtx, nullptr, &kKtxWriter};

} // namespace texscope
