#include "container/container.h"
#include "container/dds/dds.h"

#include "container/dds/header.h"
#include "container/stored_blocks.h"
#include "core/limits.h"
#include "core/text.h"

#include <fmt/core.h>

namespace texscope {
namespace {

using namespace dds;

constexpr auto kHeaderFlags = std::to_array<Named>({{1, "caps"},
                                                    {2, "height"},
                                                    {4, "width"},
                                                    {kHasPitch, "pitch"},
                                                    {0x1000, "pixel format"},
                                                    {kHasMips, "mip count"},
                                                    {kHasSize, "linear size"},
                                                    {kHasDepth, "depth"}});
constexpr auto kPixelFlags = std::to_array<Named>({{kHasAlphaMask, "alpha mask"},
                                                   {kIsAlphaOnly, "alpha only"},
                                                   {kHasFourCc, "FourCC"},
                                                   {kHasColorMasks, "RGB"},
                                                   {0x200, "YUV"},
                                                   {kIsLuminance, "luminance"},
                                                   {kIsSigned, "signed"}});
constexpr auto kCaps = std::to_array<Named>({{kComplex, "several surfaces"}, {kTexture, "texture"}, {kMipmap, "mips"}});
constexpr auto kShapeCaps = std::to_array<Named>({{kCubemap, "cubemap"},
                                                  {0x400, "+X"},
                                                  {0x800, "−X"},
                                                  {0x1000, "+Y"},
                                                  {0x2000, "−Y"},
                                                  {0x4000, "+Z"},
                                                  {0x8000, "−Z"},
                                                  {kVolume, "volume"}});
constexpr auto kDimensions = std::to_array<Named>({{kTexture1d, "1D"}, {kTexture2d, "2D"}, {kTexture3d, "3D"}});
constexpr auto kMiscFlags = std::to_array<Named>({{kCubeFlag, "cubemap"}});
constexpr auto kAlphaModes = std::to_array<Named>({{0, "alpha of no stated kind"},
                                                   {1, "straight alpha"},
                                                   {2, "premultiplied alpha"},
                                                   {3, "opaque"},
                                                   {4, "alpha is other data"}});

struct Header {
    Located size;
    Located flags;
    Located height;
    Located width;
    Located depth;
    Located levels;
    PixelFormat pixels;
    Located shape;
    std::optional<ExtendedHeader> extended;
    uint64_t end = 0;
};

PixelFormat readPixelFormat(FieldReader& reader) {
    PixelFormat pixels;
    pixels.size = reader.number("ddspf.dwSize", 4, "bytes");
    pixels.flags = reader.flags("ddspf.dwFlags", 4, kPixelFlags);
    pixels.fourCc = reader.hex("ddspf.dwFourCC", 4);
    reader.explain((pixels.flags & kHasFourCc) == 0 ? "unused"
                   : pixels.fourCc < 256            ? "a Direct3D 9 format"
                                                    : printable(lettersOf(pixels.fourCc)));
    pixels.bitCount = reader.number("ddspf.dwRGBBitCount", 4, "bits a texel, if it has masks");
    for (unsigned c = 0; c < 4; ++c)
        pixels.masks[c] = reader.hex(fmt::format("ddspf.dw{}BitMask", "RGBA"[c]), 4).u32();
    pixels.range = {pixels.size.range.offset, kPixelFormatSize};
    return pixels;
}

Header readHeader(DocumentBuilder& builder) {
    FieldReader reader(builder.file(), 0, &builder.addGroup("Header"));
    Header header;
    reader.bytes("dwMagic", 4, "“DDS ”");
    header.size = reader.number("dwSize", 4, "bytes");
    header.flags = reader.flags("dwFlags", 4, kHeaderFlags);
    header.height = reader.number("dwHeight", 4, "texels");
    header.width = reader.number("dwWidth", 4, "texels");
    reader.number("dwPitchOrLinearSize", 4, "bytes of a row or of level 0; loaders work it out themselves");
    header.depth = reader.number("dwDepth", 4, "texels, of a volume");
    header.levels = reader.number("dwMipMapCount", 4, "0 stands for 1");
    reader.bytes("dwReserved1", 44, "some writers sign here");
    header.pixels = readPixelFormat(reader);
    reader.flags("dwCaps", 4, kCaps);
    header.shape = reader.flags("dwCaps2", 4, kShapeCaps);
    for (const char* name : {"dwCaps3", "dwCaps4", "dwReserved2"})
        reader.hex(name, 4, "unused");
    if (reader.isWhole() && (header.pixels.flags & kHasFourCc) != 0 && lettersOf(header.pixels.fourCc) == "DX10") {
        reader = FieldReader(builder.file(), reader.offset(), &builder.addGroup("DX10 header"));
        const Located format = reader.number("dxgiFormat", 4);
        const BlockFormat* known = formatOfDxgi(format).format;
        reader.explain(known != nullptr ? known->name : "unknown");
        header.extended = {format, reader.choice("resourceDimension", 4, kDimensions),
                           reader.flags("miscFlag", 4, kMiscFlags),
                           reader.number("arraySize", 4, "layers, or whole cubemaps")};
        reader.choice("miscFlags2", 4, kAlphaModes);
    }
    header.end = reader.offset();
    return header;
}

void checkFields(DocumentBuilder& builder, const Header& header) {
    const auto require = [&](bool holds, std::string_view name, Located field, std::string_view expected) {
        if (!holds)
            builder.report(wrongField("dds-header", name, field, expected).asFinding());
    };
    require(header.size == kHeaderSize, "dwSize", header.size, "124");
    require(header.pixels.size == kPixelFormatSize, "ddspf.dwSize", header.pixels.size, "32");
    if (const auto& extended = header.extended) {
        require(extended->dimension >= kTexture1d && extended->dimension <= kTexture3d, "resourceDimension",
                extended->dimension, "2, 3 or 4");
        require(extended->layers != 0, "arraySize", extended->layers, "at least 1");
        require(extended->dimension != kTexture3d || extended->layers <= 1, "arraySize", extended->layers,
                "1 for a volume");
        if (((header.shape & kCubemap) != 0) && (extended->flags & kCubeFlag) == 0)
            builder.warning("dds-header", "dwCaps2 marks a cubemap, but miscFlag, which outranks it, does not",
                            extended->flags.range);
    }
    const Document& document = builder.document();
    const uint32_t fullChain = document.fullChain();
    require(header.levels <= fullChain, "dwMipMapCount", header.levels,
            fmt::format("at most {} for this size", fullChain));
    require(document.shape != Shape::Cubemap || header.width == header.height, "dwHeight", header.height,
            "the width, in a cubemap");
    builder.document().levels = std::min(document.levels, fullChain);
}

/// Returns the layers times the faces.
uint64_t describe(DocumentBuilder& builder, const Header& header) {
    Document& document = builder.document();
    const auto& extended = header.extended;
    const bool isVolume = extended
                              ? extended->dimension == kTexture3d
                              : (header.shape & kVolume) != 0 || ((header.flags & kHasDepth) != 0 && header.depth > 1);
    const bool isCube = !isVolume && (extended ? extended->flags & kCubeFlag : header.shape & kCubemap) != 0;
    const uint64_t named = std::popcount(header.shape & kAllSixFaces & ~uint64_t{kCubemap});
    const uint64_t faces = !isCube ? 1 : extended || named == 0 ? 6 : named;
    const uint64_t layers = extended ? std::max<uint64_t>(extended->layers, 1) : 1;
    document.width = std::max(header.width.u32(), 1U);
    document.height = std::max(header.height.u32(), 1U);
    document.depth = isVolume ? std::max(header.depth.u32(), 1U) : 1;
    document.levels = std::max(header.levels.u32(), 1U);
    document.images = layers * faces * document.depth;
    document.sizeFields = {header.height.range.offset, 8};
    document.shape = isVolume              ? Shape::Volume
                     : faces == 6          ? Shape::Cubemap
                     : document.images > 1 ? Shape::Array
                                           : Shape::Flat;
    if (isCube && faces != 6)
        builder.warning(
            "dds-header",
            fmt::format("the cubemap has only {}, which Direct3D 10 and later refuse", counted(faces, "face")),
            header.shape.range);
    if (header.width == 0 || (header.height == 0 && !(extended && extended->dimension == kTexture1d)))
        builder.refuse(damaged("size", fmt::format("its size is {}×{}", header.width.value, header.height.value),
                               document.sizeFields));
    return layers * faces;
}

void chooseFormat(DocumentBuilder& builder, const Header& header) {
    const NamedFormat named = header.extended ? formatOfDxgi(header.extended->format) : formatOf(header.pixels);
    if (named.format != nullptr)
        return adoptFormat(builder.document(), named);
    const std::string name = header.extended ? fmt::format("DXGI format {}", header.extended->format.value)
                             : (header.pixels.flags & kHasFourCc) != 0
                                 ? fmt::format("the FourCC “{}”", printable(lettersOf(header.pixels.fourCc)))
                                 : "this pixel format";
    builder.document().codecLabel = name;
    builder.refuse(unsupported("codec", name + " is not decoded",
                               header.extended ? header.extended->format.range : header.pixels.range));
}

void readDds(DocumentBuilder& builder) {
    const Header header = readHeader(builder);
    if (!builder.require("the header", RegionKind::Header, {0, header.end}))
        return;
    Document& document = builder.document();
    const uint64_t chains = describe(builder, header);
    checkFields(builder, header);
    chooseFormat(builder, header);
    if (!builder.ensure(limits::checkSize(document.width, document.height, document.sizeFields)) ||
        !builder.ensure(checkSurfaceCount(document, chains)) || builder.isRefused())
        return;

    uint64_t offset = header.end;
    for (uint32_t chain = 0; chain < chains; ++chain) {
        for (uint32_t level = 0; level < document.levels; ++level) {
            const uint64_t imageBytes = document.nativeFormat->gpuBytesFor(sizeAtLevel(document.width, level),
                                                                           sizeAtLevel(document.height, level));
            const ByteRange range{
                offset,
                addStoredImages(builder, {level, chain * sizeAtLevel(document.depth, level), 1, imageBytes, {offset}})};
            builder.claim(chains > 1 ? fmt::format("{}, level {}", document.imageName(chain), level)
                                     : fmt::format("level {}", level),
                          RegionKind::Color, range, level);
            offset = range.end();
        }
    }
    attachStoredBlocks(builder);
}

} // namespace

extern const Container kDdsContainer{"dds", kDdsSignature, readDds, nullptr, &kDdsWriter};

} // namespace texscope
