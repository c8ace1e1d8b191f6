#include "container/dds/header.h"
#include "container/dds/formats.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::dds {
namespace {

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
                                                   {kHasPalette, "palette"},
                                                   {kHasColorMasks, "RGB"},
                                                   {0x200, "YUV"},
                                                   {kAlphaIsPremultiplied, "premultiplied alpha"},
                                                   {kIsLuminance, "luminance"},
                                                   {kIsBumpAndLuminance, "bump and luminance"},
                                                   {kIsSigned, "signed"},
                                                   {kNvttSrgb, "sRGB (NVTT)"},
                                                   {kNvttNormalMap, "normal map (NVTT)"}});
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
constexpr auto kAlphaModes = std::to_array<Named>({{kUnknownAlpha, "alpha of no stated kind"},
                                                   {kStraightAlpha, "straight alpha"},
                                                   {kPremultipliedAlpha, "premultiplied alpha"},
                                                   {kOpaqueAlpha, "opaque"},
                                                   {kCustomAlpha, "alpha is other data"}});

PixelFormat readPixelFormat(FieldReader& reader) {
    PixelFormat pixels;
    pixels.size = reader.number("ddspf.dwSize", 4, "bytes");
    pixels.flags = reader.flags("ddspf.dwFlags", 4, kPixelFlags);
    pixels.fourCc = reader.hex("ddspf.dwFourCC", 4);
    const bool isUnused = (pixels.flags & kHasFourCc) == 0 && (pixels.flags != 0 || pixels.fourCc == 0);
    reader.explain(isUnused ? "unused" : nameOfFourCc(pixels.fourCc));
    pixels.bitCount = reader.number("ddspf.dwRGBBitCount", 4, "bits a texel, if it has masks");
    for (unsigned c = 0; c < 4; ++c)
        pixels.masks[c] = reader.hex(fmt::format("ddspf.dw{}BitMask", "RGBA"[c]), 4).u32();
    pixels.range = {pixels.size.range.offset, kPixelFormatSize};
    return pixels;
}

ExtendedHeader readExtendedHeader(FieldReader& reader) {
    ExtendedHeader extended;
    extended.format = reader.number("dxgiFormat", 4);
    const BlockFormat* known = formatOfDxgi(extended.format).format;
    reader.explain(known != nullptr ? known->name : "unknown");
    extended.dimension = reader.choice("resourceDimension", 4, kDimensions);
    extended.flags = reader.flags("miscFlag", 4, kMiscFlags);
    extended.layers = reader.number("arraySize", 4, "layers, or whole cubemaps");
    return extended;
}

} // namespace

std::string lettersOf(Located fourCc) {
    const auto letters = std::bit_cast<std::array<char, 4>>(fourCc.u32());
    return {letters.begin(), letters.end()};
}

std::string nameOfFourCc(Located fourCc) {
    const std::string letters = lettersOf(fourCc);
    if (std::ranges::all_of(letters, [](char letter) { return letter >= ' ' && letter <= '~'; }))
        return fmt::format("“{}”", letters);
    // Direct3D 9 numbers its formats in decimal.
    return fourCc <= UINT16_MAX ? std::to_string(fourCc.value) : fmt::format("0x{:08X}", fourCc.value);
}

Header readHeader(Bytes file, const GroupMaker& makeGroup) {
    FieldReader reader(file, 0, makeGroup("Header"));
    Header header;
    reader.bytes("dwMagic", 4, "“DDS ”");
    header.size = reader.number("dwSize", 4, "bytes");
    header.flags = reader.flags("dwFlags", 4, kHeaderFlags);
    header.height = reader.number("dwHeight", 4, "texels");
    header.width = reader.number("dwWidth", 4, "texels");
    header.pitch =
        reader.number("dwPitchOrLinearSize", 4, "bytes of a row or of level 0; loaders work it out themselves");
    header.depth = reader.number("dwDepth", 4, "texels, of a volume");
    header.levels = reader.number("dwMipMapCount", 4, "0 stands for 1");
    header.reserved = reader.bytes("dwReserved1", kReservedBytes, "some writers sign here");
    header.pixels = readPixelFormat(reader);
    reader.flags("dwCaps", 4, kCaps);
    header.shape = reader.flags("dwCaps2", 4, kShapeCaps);
    for (const char* name : {"dwCaps3", "dwCaps4", "dwReserved2"})
        reader.hex(name, 4, "unused");
    if (reader.isWhole() && (header.pixels.flags & kHasFourCc) != 0 && lettersOf(header.pixels.fourCc) == "DX10") {
        reader = FieldReader(file, reader.offset(), makeGroup("DX10 header"));
        header.extended = readExtendedHeader(reader);
        header.alphaMode = reader.choice("miscFlags2", 4, kAlphaModes);
    }
    header.end = reader.offset();
    return header;
}

} // namespace texscope::dds
