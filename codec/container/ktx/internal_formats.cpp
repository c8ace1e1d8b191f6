// What glInternalFormat says by itself, for files whose glType and glFormat are of no use. Uncompressed texels are then
// taken to be stored just as the GPU is asked to keep them.

#include "container/ktx/gl_numbers.h"
#include "container/ktx/ktx.h"

#include <optional>

namespace texscope {
namespace {

using namespace ktx;

/// The glType and glFormat with which texels are uploaded unchanged.
struct Upload {
    GlType type;
    uint32_t format;
};

struct OtherInternalFormat {
    uint32_t number;
    Upload upload;
};

/// Those that are not among the `internalByChannels` of a `ChannelType`.
constexpr auto kOtherInternalFormats = std::to_array<OtherInternalFormat>({
    // Without a size, as in OpenGL ES 2
    {.number = kGlRed, .upload = {.type = kGlUnsignedByte, .format = kGlRed}},
    {.number = kGlRg, .upload = {.type = kGlUnsignedByte, .format = kGlRg}},
    {.number = kGlRgb, .upload = {.type = kGlUnsignedByte, .format = kGlRgb}},
    {.number = kGlRgba, .upload = {.type = kGlUnsignedByte, .format = kGlRgba}},
    {.number = kGlLuminance, .upload = {.type = kGlUnsignedByte, .format = kGlLuminance}},
    {.number = kGlLuminanceAlpha, .upload = {.type = kGlUnsignedByte, .format = kGlLuminanceAlpha}},
    {.number = kGlAlpha, .upload = {.type = kGlUnsignedByte, .format = kGlAlpha}},
    {.number = kGlBgra, .upload = {.type = kGlUnsignedByte, .format = kGlBgra}},
    // Bytes
    {.number = 0x8040, .upload = {.type = kGlUnsignedByte, .format = kGlLuminance}},
    {.number = 0x8045, .upload = {.type = kGlUnsignedByte, .format = kGlLuminanceAlpha}},
    {.number = 0x803C, .upload = {.type = kGlUnsignedByte, .format = kGlAlpha}},
    {.number = 0x93A1, .upload = {.type = kGlUnsignedByte, .format = kGlBgra}},
    // Packed
    {.number = 0x8D62, .upload = {.type = kGl565, .format = kGlRgb}},
    {.number = 0x8056, .upload = {.type = kGl4444, .format = kGlRgba}},
    {.number = 0x8057, .upload = {.type = kGl5551, .format = kGlRgba}},
    {.number = 0x8059, .upload = {.type = kGl2101010Reversed, .format = kGlRgba}},
    {.number = 0x8C3A, .upload = {.type = kGl101111FloatReversed, .format = kGlRgb}},
    {.number = 0x8C3D, .upload = {.type = kGl5999Reversed, .format = kGlRgb}},
});

struct Synonym {
    uint32_t older;
    uint32_t current;
};

/// Older names of the same blocks, from GL_S3_s3tc and GL_AMD_compressed_3DC_texture.
constexpr auto kSynonyms = std::to_array<Synonym>({
    {.older = 0x83A0, .current = 0x83F0},
    {.older = 0x83A1, .current = 0x83F0},
    {.older = 0x83A2, .current = 0x83F2},
    {.older = 0x83A3, .current = 0x83F2},
    {.older = 0x83A4, .current = 0x83F3},
    {.older = 0x83A5, .current = 0x83F3},
    {.older = 0x87F9, .current = 0x8DBB},
    {.older = 0x87FA, .current = 0x8DBD},
});

std::optional<Upload> uploadWith(const ChannelType& type, uint64_t internalFormat) {
    constexpr std::array<uint32_t, 4> kIntegerFormatByChannels = {kGlRedInteger, kGlRgInteger, kGlRgbInteger,
                                                                  kGlRgbaInteger};
    const auto& formats = type.isInteger() ? kIntegerFormatByChannels : kBaseFormatByChannels;
    for (size_t i = 0; i < type.internalByChannels.size(); ++i) {
        if (type.internalByChannels[i] == internalFormat)
            return Upload{.type = type.type, .format = formats[i]};
    }
    return std::nullopt;
}

/// Empty for a compressed format, and for one that is not known.
std::optional<Upload> uploadOf(uint64_t internalFormat) {
    for (const OtherInternalFormat& other : kOtherInternalFormats) {
        if (other.number == internalFormat)
            return other.upload;
    }
    for (const ChannelType& type : kChannelTypes) {
        if (const std::optional<Upload> upload = uploadWith(type, internalFormat))
            return upload;
    }
    return uploadWith(kSrgbBytes, internalFormat);
}

/// The blocks of RGTC, read as luminance and alpha.
NamedFormat formatOfLatc(uint64_t internalFormat, uint64_t baseFormat) {
    NamedFormat named = formatWithNumber(Api::OpenGl, internalFormat - kFirstLatc + kFirstRgtc);
    if (baseFormat == kGlLuminance || baseFormat == kGlLuminanceAlpha)
        named.layout.swizzle = {kRed, kRed, kRed, named.format->channels == 2 ? uint8_t{kGreen} : kOne};
    return named;
}

} // namespace

bool isLatc(uint64_t internalFormat) {
    return internalFormat >= kFirstLatc && internalFormat <= kLastLatc;
}

GlFormat formatOfInternal(uint64_t internalFormat, uint64_t baseFormat) {
    if (internalFormat == 0)
        return {};
    if (isLatc(internalFormat))
        return {formatOfLatc(internalFormat, baseFormat)};
    for (const Synonym& synonym : kSynonyms) {
        if (internalFormat == synonym.older)
            return formatOfGl(0, 0, synonym.current);
    }
    const std::optional<Upload> upload = uploadOf(internalFormat);
    if (!upload)
        return formatOfGl(0, 0, internalFormat);
    // sRGB has no internal format for BGRA, so bgfx says it in the base format.
    const bool isBgra = upload->format == kGlRgba && upload->type == kGlUnsignedByte && baseFormat == kGlBgra;
    return formatOfGl(upload->type, isBgra ? uint32_t{kGlBgra} : upload->format, internalFormat);
}

} // namespace texscope
