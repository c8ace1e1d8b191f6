// From a format to OpenGL's name for it, for writing. formats.cpp and internal_formats.cpp go the other way.

#include "container/ktx/gl_names.h"

#include "container/ktx/gl_numbers.h"
#include "document/format_codes/format_codes.h"
#include "document/format_codes/vk_format.h"

#include <fmt/core.h>

namespace texscope {
namespace {

using namespace ktx;

struct ChannelOrder {
    std::string_view letters;
    uint32_t format;
    uint32_t integerFormat;
};

constexpr auto kOrders = std::to_array<ChannelOrder>({
    {.letters = "R", .format = kGlRed, .integerFormat = kGlRedInteger},
    {.letters = "RG", .format = kGlRg, .integerFormat = kGlRgInteger},
    {.letters = "RGB", .format = kGlRgb, .integerFormat = kGlRgbInteger},
    {.letters = "BGR", .format = kGlBgr, .integerFormat = kGlBgrInteger},
    {.letters = "RGBA", .format = kGlRgba, .integerFormat = kGlRgbaInteger},
    {.letters = "BGRA", .format = kGlBgra, .integerFormat = kGlBgraInteger},
});

struct IrregularFormat {
    std::string_view name;
    GlName gl;
};

constexpr auto kIrregularFormats = std::to_array<IrregularFormat>({
    {.name = "R3G3B2_UNORM_PACK8",
     .gl = {.internalFormat = 0x2A10, .baseFormat = kGlRgb, .format = kGlRgb, .type = kGl332, .typeSize = 1}},
    {.name = "B2G3R3_UNORM_PACK8",
     .gl = {.internalFormat = 0x2A10, .baseFormat = kGlRgb, .format = kGlRgb, .type = kGl233Reversed, .typeSize = 1}},
    {.name = "R5G6B5_UNORM_PACK16",
     .gl = {.internalFormat = 0x8D62, .baseFormat = kGlRgb, .format = kGlRgb, .type = kGl565, .typeSize = 2}},
    {.name = "B5G6R5_UNORM_PACK16",
     .gl = {.internalFormat = 0x8D62, .baseFormat = kGlRgb, .format = kGlRgb, .type = kGl565Reversed, .typeSize = 2}},
    {.name = "R4G4B4A4_UNORM_PACK16",
     .gl = {.internalFormat = 0x8056, .baseFormat = kGlRgba, .format = kGlRgba, .type = kGl4444, .typeSize = 2}},
    {.name = "B4G4R4A4_UNORM_PACK16",
     .gl = {.internalFormat = 0x8056, .baseFormat = kGlRgba, .format = kGlBgra, .type = kGl4444, .typeSize = 2}},
    {.name = "A4B4G4R4_UNORM_PACK16",
     .gl =
         {.internalFormat = 0x8056, .baseFormat = kGlRgba, .format = kGlRgba, .type = kGl4444Reversed, .typeSize = 2}},
    {.name = "A4R4G4B4_UNORM_PACK16",
     .gl =
         {.internalFormat = 0x8056, .baseFormat = kGlRgba, .format = kGlBgra, .type = kGl4444Reversed, .typeSize = 2}},
    {.name = "R5G5B5A1_UNORM_PACK16",
     .gl = {.internalFormat = 0x8057, .baseFormat = kGlRgba, .format = kGlRgba, .type = kGl5551, .typeSize = 2}},
    {.name = "B5G5R5A1_UNORM_PACK16",
     .gl = {.internalFormat = 0x8057, .baseFormat = kGlRgba, .format = kGlBgra, .type = kGl5551, .typeSize = 2}},
    {.name = "A1B5G5R5_UNORM_PACK16",
     .gl =
         {.internalFormat = 0x8057, .baseFormat = kGlRgba, .format = kGlRgba, .type = kGl1555Reversed, .typeSize = 2}},
    {.name = "A1R5G5B5_UNORM_PACK16",
     .gl =
         {.internalFormat = 0x8057, .baseFormat = kGlRgba, .format = kGlBgra, .type = kGl1555Reversed, .typeSize = 2}},
    {.name = "A2B10G10R10_UNORM_PACK32",
     .gl = {.internalFormat = 0x8059,
            .baseFormat = kGlRgba,
            .format = kGlRgba,
            .type = kGl2101010Reversed,
            .typeSize = 4}},
    {.name = "A2R10G10B10_UNORM_PACK32",
     .gl = {.internalFormat = 0x8059,
            .baseFormat = kGlRgba,
            .format = kGlBgra,
            .type = kGl2101010Reversed,
            .typeSize = 4}},
    {.name = "A2B10G10R10_UINT_PACK32",
     .gl = {.internalFormat = 0x906F,
            .baseFormat = kGlRgba,
            .format = kGlRgbaInteger,
            .type = kGl2101010Reversed,
            .typeSize = 4}},
    {.name = "A2R10G10B10_UINT_PACK32",
     .gl = {.internalFormat = 0x906F,
            .baseFormat = kGlRgba,
            .format = kGlBgraInteger,
            .type = kGl2101010Reversed,
            .typeSize = 4}},
    {.name = "B10G11R11_UFLOAT_PACK32",
     .gl = {.internalFormat = 0x8C3A,
            .baseFormat = kGlRgb,
            .format = kGlRgb,
            .type = kGl101111FloatReversed,
            .typeSize = 4}},
    {.name = "E5B9G9R9_UFLOAT_PACK32",
     .gl = {.internalFormat = 0x8C3D, .baseFormat = kGlRgb, .format = kGlRgb, .type = kGl5999Reversed, .typeSize = 4}},
    {.name = "A8_UNORM",
     .gl = {.internalFormat = 0x803C,
            .baseFormat = kGlAlpha,
            .format = kGlAlpha,
            .type = kGlUnsignedByte,
            .typeSize = 1}},
    {.name = "D16_UNORM",
     .gl = {.internalFormat = 0x81A5,
            .baseFormat = kGlDepth,
            .format = kGlDepth,
            .type = kGlUnsignedShort,
            .typeSize = 2}},
    {.name = "D32_SFLOAT",
     .gl = {.internalFormat = 0x8CAC, .baseFormat = kGlDepth, .format = kGlDepth, .type = kGlFloat, .typeSize = 4}},
    {.name = "S8_UINT",
     .gl = {.internalFormat = 0x8D48,
            .baseFormat = kGlStencil,
            .format = kGlStencil,
            .type = kGlUnsignedByte,
            .typeSize = 1}},
    {.name = "D24_UNORM_S8_UINT",
     .gl = {.internalFormat = 0x88F0,
            .baseFormat = kGlDepthStencil,
            .format = kGlDepthStencil,
            .type = kGlDepth24Stencil8,
            .typeSize = 4}},
    {.name = "D32_SFLOAT_S8_UINT",
     .gl = {.internalFormat = 0x8CAD,
            .baseFormat = kGlDepthStencil,
            .format = kGlDepthStencil,
            .type = kGlDepthFloatStencil8,
            .typeSize = 4}},
});

/// Whether the swizzle spreads a format's first channel over the colour, and makes its second, if any, the alpha.
bool readsAsLuminance(const BlockFormat& format, const Marks& marks) {
    const uint8_t alpha = format.channels == 1 ? kOne : kGreen;
    return format.channels <= 2 && effectOf(marks.layout.swizzle, format) == Swizzle{kRed, kRed, kRed, alpha};
}

GlName compressedName(const BlockFormat& format, const FormatCodes& codes, const Marks& marks) {
    if (codes.gl.linear >= kFirstRgtc && codes.gl.linear <= kLastRgtc && readsAsLuminance(format, marks))
        return {.internalFormat = codes.gl.linear - kFirstRgtc + kFirstLatc,
                .baseFormat = format.channels == 1 ? kGlLuminance : kGlLuminanceAlpha,
                .isLuminance = true};
    // OpenGL has PVRTC2 only with alpha.
    constexpr uint32_t kPvrtc2 = 0x9138;
    return {.internalFormat = codes.gl.pick(marks.isSrgb()),
            .baseFormat = kBaseFormatByChannels[(codes.gl.linear == kPvrtc2 ? 4 : format.channels) - 1],
            .isSrgb = marks.isSrgb() && codes.gl.srgb != 0};
}

std::string vulkanStyleName(const ChannelOrder& order, const ChannelType& type) {
    std::string name;
    for (const char letter : order.letters)
        name += fmt::format("{}{}", letter, type.bits);
    return fmt::format("{}_{}", name, type.name);
}

GlName regularName(const BlockFormat& format, const ChannelOrder& order, const ChannelType& stored,
                   const Marks& marks) {
    const bool isSrgb = marks.isSrgb() && stored.name == kSrgbBytes.name && stored.bits == kSrgbBytes.bits;
    const ChannelType& type = isSrgb ? kSrgbBytes : stored;
    const size_t last = order.letters.size() - 1;
    if (readsAsLuminance(format, marks) && type.luminance[last] != 0) {
        const uint32_t channels = last == 0 ? kGlLuminance : kGlLuminanceAlpha;
        return {.internalFormat = type.luminance[last],
                .baseFormat = channels,
                .format = channels,
                .type = type.type,
                .typeSize = type.bits / 8,
                .isSrgb = isSrgb,
                .isLuminance = true};
    }
    const uint32_t channels = type.isInteger() ? order.integerFormat : order.format;
    return {.internalFormat = type.internalByChannels[last],
            .baseFormat = kBaseFormatByChannels[last],
            .format = channels,
            .type = type.type,
            .typeSize = type.bits / 8,
            .isSrgb = isSrgb};
}

} // namespace

std::optional<GlName> glNameOf(const BlockFormat& format, const Marks& marks) {
    const FormatCodes* codes = codesOf(format);
    if (format.isCompressed()) {
        if (codes == nullptr || codes->gl.linear == 0)
            return std::nullopt;
        return compressedName(format, *codes, marks);
    }
    const VkFormat* described = codes != nullptr ? findVkFormat(codes->vulkan.linear) : nullptr;
    const std::string_view name = described != nullptr ? described->name : format.name;
    for (const IrregularFormat& irregular : kIrregularFormats) {
        if (irregular.name == name)
            return irregular.gl;
    }
    for (const ChannelOrder& order : kOrders) {
        for (const ChannelType& type : kChannelTypes) {
            if (vulkanStyleName(order, type) == name)
                return regularName(format, order, type, marks);
        }
    }
    return std::nullopt;
}

} // namespace texscope
