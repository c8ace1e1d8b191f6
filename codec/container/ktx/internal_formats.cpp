// What glInternalFormat says by itself. The numbers are those of the OpenGL registry.

#include "container/ktx/ktx.h"

#include <algorithm>

namespace texscope {
namespace {

enum PixelFormat : uint16_t {
    kGlRed = 0x1903,
    kGlAlpha = 0x1906,
    kGlRgb = 0x1907,
    kGlRgba = 0x1908,
    kGlLuminance = 0x1909,
    kGlLuminanceAlpha = 0x190A,
    kGlBgra = 0x80E1,
    kGlRg = 0x8227,
    kGlRgInteger = 0x8228,
    kGlRedInteger = 0x8D94,
    kGlRgbInteger = 0x8D98,
    kGlRgbaInteger = 0x8D99,
};

enum PixelType : uint16_t {
    kByte = 0x1400,
    kUnsignedByte = 0x1401,
    kShort = 0x1402,
    kUnsignedShort = 0x1403,
    kInt = 0x1404,
    kUnsignedInt = 0x1405,
    kFloat = 0x1406,
    kHalfFloat = 0x140B,
    k4444 = 0x8033,
    k5551 = 0x8034,
    k565 = 0x8363,
    k2101010Reversed = 0x8368,
    k101111FloatReversed = 0x8C3B,
    k5999Reversed = 0x8C3E,
};

/// The internal formats of one, two, three and four channels that are uploaded with one type. 0 stands for none.
struct Family {
    PixelType type;
    std::array<uint16_t, 4> internalFormats;
    std::array<PixelFormat, 4> formats = {kGlRed, kGlRg, kGlRgb, kGlRgba};
};

constexpr std::array kIntegers = {kGlRedInteger, kGlRgInteger, kGlRgbInteger, kGlRgbaInteger};
constexpr std::array kOldFormats = {kGlLuminance, kGlLuminanceAlpha, kGlAlpha, kGlBgra};

constexpr auto kFamilies = std::to_array<Family>({
    {kUnsignedByte, {kGlRed, kGlRg, kGlRgb, kGlRgba}},
    {kUnsignedByte, {0x8229, 0x822B, 0x8051, 0x8058}},
    {kUnsignedByte, {0x8FBD, 0x8FBE, 0x8C41, 0x8C43}}, // sRGB
    {kUnsignedByte, {kGlLuminance, kGlLuminanceAlpha, kGlAlpha, kGlBgra}, kOldFormats},
    {kUnsignedByte, {0x8040, 0x8045, 0x803C, 0x93A1}, kOldFormats},
    {kByte, {0x8F94, 0x8F95, 0x8F96, 0x8F97}},
    {kUnsignedShort, {0x822A, 0x822C, 0x8054, 0x805B}},
    {kShort, {0x8F98, 0x8F99, 0x8F9A, 0x8F9B}},
    {kHalfFloat, {0x822D, 0x822F, 0x881B, 0x881A}},
    {kFloat, {0x822E, 0x8230, 0x8815, 0x8814}},
    {kByte, {0x8231, 0x8237, 0x8D8F, 0x8D8E}, kIntegers},
    {kUnsignedByte, {0x8232, 0x8238, 0x8D7D, 0x8D7C}, kIntegers},
    {kShort, {0x8233, 0x8239, 0x8D89, 0x8D88}, kIntegers},
    {kUnsignedShort, {0x8234, 0x823A, 0x8D77, 0x8D76}, kIntegers},
    {kInt, {0x8235, 0x823B, 0x8D83, 0x8D82}, kIntegers},
    {kUnsignedInt, {0x8236, 0x823C, 0x8D71, 0x8D70}, kIntegers},
    {k565, {0, 0, 0x8D62, 0}},
    {k4444, {0, 0, 0, 0x8056}},
    {k5551, {0, 0, 0, 0x8057}},
    {k2101010Reversed, {0, 0, 0, 0x8059}},
    {k101111FloatReversed, {0, 0, 0x8C3A, 0}},
    {k5999Reversed, {0, 0, 0x8C3D, 0}},
});

constexpr uint32_t kFirstLatc = 0x8C70;
constexpr uint32_t kFirstRgtc = 0x8DBB;

/// Older names of the same blocks, from GL_S3_s3tc and GL_AMD_compressed_3DC_texture.
constexpr std::array<std::array<uint32_t, 2>, 8> kSynonyms = {{{0x83A0, 0x83F0},
                                                               {0x83A1, 0x83F0},
                                                               {0x83A2, 0x83F2},
                                                               {0x83A3, 0x83F2},
                                                               {0x83A4, 0x83F3},
                                                               {0x83A5, 0x83F3},
                                                               {0x87F9, 0x8DBB},
                                                               {0x87FA, 0x8DBD}}};

/// GL_EXT_texture_compression_latc has RGTC's four formats in the same order, read as luminance and alpha.
NamedFormat formatOfLatc(uint64_t internalFormat, uint64_t baseFormat) {
    NamedFormat named = formatNumbered(&FormatCodes::gl, internalFormat - kFirstLatc + kFirstRgtc);
    if (baseFormat == kGlLuminance || baseFormat == kGlLuminanceAlpha)
        named.layout.swizzle = {kRed, kRed, kRed, named.format->channels == 2 ? uint8_t{kGreen} : kOne};
    return named;
}

} // namespace

bool isLatc(uint64_t internalFormat) {
    return internalFormat >= kFirstLatc && internalFormat < kFirstLatc + 4;
}

GlFormat formatOfInternal(uint64_t internalFormat, uint64_t baseFormat) {
    if (internalFormat == 0)
        return {};
    if (isLatc(internalFormat))
        return {formatOfLatc(internalFormat, baseFormat)};
    for (const auto& [old, current] : kSynonyms) {
        if (internalFormat == old)
            return formatOfGl(0, 0, current);
    }
    for (const Family& family : kFamilies) {
        const auto* found = std::ranges::find(family.internalFormats, internalFormat);
        if (found == family.internalFormats.end())
            continue;
        const PixelFormat format = family.formats[static_cast<size_t>(found - family.internalFormats.begin())];
        // sRGB has no internal format for BGRA, so bgfx says it in the base format.
        const bool isBgra = format == kGlRgba && family.type == kUnsignedByte && baseFormat == kGlBgra;
        return formatOfGl(family.type, isBgra ? kGlBgra : format, internalFormat);
    }
    return formatOfGl(0, 0, internalFormat);
}

} // namespace texscope
