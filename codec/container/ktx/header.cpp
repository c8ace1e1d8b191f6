#include "container/ktx/header.h"

#include "core/finding_code.h"
#include "core/limits.h"

#include <fmt/core.h>

namespace texscope::ktx {
namespace {

constexpr uint32_t kSwappedOrderMark = 0x01020304;
constexpr uint64_t kIdentifierBytes = 12;

/// Whether the first level has the size that it would have in this format, with padded rows or without.
bool fitsFirstLevel(Bytes file, const Header& header, const BlockFormat* format) {
    const uint64_t images = (header.isLoneCubemap() ? 1 : std::min(header.chains(), limits::kSurfaces)) *
                            std::clamp<uint64_t>(header.depth, 1, limits::kSurfaces);
    if (format == nullptr || header.width > limits::kSide || header.height > limits::kSide ||
        images > limits::kSurfaces)
        return false;
    const uint64_t stated = FieldReader(file, kHeaderBytes + header.keyValueBytes, nullptr, header.order).number("", 4);
    const uint64_t rowBytes = format->bytesFor(header.width.u32(), 1);
    const uint64_t rows = format->blocksDown(std::max(header.height.u32(), 1U)) * images;
    return stated == rowBytes * rows || stated == paddedToWords(rowBytes) * rows;
}

/// By the specification glType and glFormat describe uncompressed texels, and are 0 for compressed ones. The loaders of
/// bgfx and Filament go by glInternalFormat alone, so their writers leave anything in the other two.
void chooseFormat(Header& header, Bytes file) {
    const GlFormat stated = formatOfGl(header.type, header.format, header.internalFormat);
    const GlFormat internal = formatOfInternal(header.internalFormat, header.baseFormat);
    const BlockFormat* fallback = internal.named.format;
    const bool isProperlyCompressed =
        header.type == 0 && header.format == 0 && fallback != nullptr && fallback->isCompressed();
    const bool statedHolds =
        header.type != 0 && stated.named.format != nullptr &&
        (fitsFirstLevel(file, header, stated.named.format) || !fitsFirstLevel(file, header, fallback));
    if (statedHolds || fallback == nullptr) {
        header.gl = stated;
        return;
    }
    header.gl = internal;
    if (!isProperlyCompressed)
        header.formatOddity =
            makeFinding(FindingCode::KtxOddity,
                        fmt::format("glType 0x{:X} and glFormat 0x{:X} do not describe the texels, so they are read by "
                                    "glInternalFormat, as {}",
                                    header.type.value, header.format.value, fallback->name),
                        {header.type.range.offset, header.format.range.end() - header.type.range.offset});
    else if (isLatc(header.internalFormat) && internal.named.layout.isPlain())
        header.formatOddity =
            makeFinding(FindingCode::KtxOddity,
                        fmt::format("glInternalFormat is LATC, but glBaseInternalFormat is not luminance, so the "
                                    "blocks are read as {}, as bgfx means them",
                                    fallback->name),
                        header.internalFormat.range);
}

} // namespace

Header readHeader(DocumentBuilder& builder) {
    Header header;
    if (FieldReader(builder.file(), kIdentifierBytes, nullptr).number("", 4) == kSwappedOrderMark)
        header.order = std::endian::big;
    Field& group = builder.addGroup("Header");
    FieldReader reader(builder.file(), 0, &group, header.order);
    header.identifier = reader.bytes("identifier", kIdentifierBytes, "«KTX 11» and line ends");
    header.orderMark = reader.hex("endianness", 4, header.order == std::endian::big ? "big-endian" : "little-endian");
    header.type = reader.hex("glType", 4, "0 if compressed");
    header.typeSize = reader.number("glTypeSize", 4, "bytes of the words that byte order applies to");
    header.format = reader.hex("glFormat", 4, "0 if compressed");
    header.internalFormat = reader.hex("glInternalFormat", 4, "unknown");
    header.baseFormat = reader.hex("glBaseInternalFormat", 4, "its channels");
    header.width = reader.number("pixelWidth", 4, "texels");
    header.height = reader.number("pixelHeight", 4, "texels; 0 in 1D");
    header.depth = reader.number("pixelDepth", 4, "texels; 0 unless 3D");
    header.layers = reader.number("numberOfArrayElements", 4, "0 unless an array");
    header.faces = reader.number("numberOfFaces", 4, "6 for a cubemap");
    header.levels = reader.number("numberOfMipmapLevels", 4, "0 asks the loader to make mips");
    header.keyValueBytes = reader.number("bytesOfKeyValueData", 4);

    chooseFormat(header, builder.file());
    const auto field = std::ranges::find(group.children, header.internalFormat.range, &Field::range);
    if (field != group.children.end() && header.gl.named.format != nullptr)
        field->meaning = header.gl.named.format->name;
    return header;
}

} // namespace texscope::ktx
