// OpenGL's names for the formats that are written. The numbers are those of the OpenGL registry's gl.xml, and the
// combinations those of section 8.4.4 and tables 8.12 and 8.13 of the OpenGL 4.6 specification.
#include "container/ktx/gl_names.h"

#include "document/format_codes/format_codes.h"
#include "document/format_codes/vk_format.h"

#include <fmt/core.h>

namespace texscope {
namespace {

enum GlChannels : uint16_t {
    kGlStencil = 0x1901,
    kGlDepth = 0x1902,
    kGlRed = 0x1903,
    kGlAlpha = 0x1906,
    kGlRgb = 0x1907,
    kGlRgba = 0x1908,
    kGlLuminance = 0x1909,
    kGlLuminanceAlpha = 0x190A,
    kGlBgr = 0x80E0,
    kGlBgra = 0x80E1,
    kGlRg = 0x8227,
    kGlRgInteger = 0x8228,
    kGlDepthStencil = 0x84F9,
    kGlRedInteger = 0x8D94,
    kGlRgbInteger = 0x8D98,
    kGlRgbaInteger = 0x8D99,
    kGlBgrInteger = 0x8D9A,
    kGlBgraInteger = 0x8D9B,
};

constexpr std::array<uint32_t, 4> kBaseFormatByChannels = {kGlRed, kGlRg, kGlRgb, kGlRgba};

struct ChannelOrder {
    std::string_view letters;
    uint32_t format;
    uint32_t integerFormat;
};

constexpr auto kOrders = std::to_array<ChannelOrder>({{"R", kGlRed, kGlRedInteger},
                                                      {"RG", kGlRg, kGlRgInteger},
                                                      {"RGB", kGlRgb, kGlRgbInteger},
                                                      {"BGR", kGlBgr, kGlBgrInteger},
                                                      {"RGBA", kGlRgba, kGlRgbaInteger},
                                                      {"BGRA", kGlBgra, kGlBgraInteger}});

/// A type of which a texel has one for each channel.
struct ChannelType {
    std::string_view name;
    uint32_t bits;
    uint32_t type;
    std::array<uint32_t, 4> internalByChannels;
    std::array<uint32_t, 2> luminance{}; ///< The internal formats without and with alpha, if there are any.
};

constexpr auto kTypes =
    std::to_array<ChannelType>({{"UNORM", 8, 0x1401, {0x8229, 0x822B, 0x8051, 0x8058}, {0x8040, 0x8045}},
                                {"SNORM", 8, 0x1400, {0x8F94, 0x8F95, 0x8F96, 0x8F97}},
                                {"UINT", 8, 0x1401, {0x8232, 0x8238, 0x8D7D, 0x8D7C}},
                                {"SINT", 8, 0x1400, {0x8231, 0x8237, 0x8D8F, 0x8D8E}},
                                {"UNORM", 16, 0x1403, {0x822A, 0x822C, 0x8054, 0x805B}, {0x8042, 0x8048}},
                                {"SNORM", 16, 0x1402, {0x8F98, 0x8F99, 0x8F9A, 0x8F9B}},
                                {"UINT", 16, 0x1403, {0x8234, 0x823A, 0x8D77, 0x8D76}},
                                {"SINT", 16, 0x1402, {0x8233, 0x8239, 0x8D89, 0x8D88}},
                                {"SFLOAT", 16, 0x140B, {0x822D, 0x822F, 0x881B, 0x881A}, {0x881E, 0x881F}},
                                {"UINT", 32, 0x1405, {0x8236, 0x823C, 0x8D71, 0x8D70}},
                                {"SINT", 32, 0x1404, {0x8235, 0x823B, 0x8D83, 0x8D82}},
                                {"SFLOAT", 32, 0x1406, {0x822E, 0x8230, 0x8815, 0x8814}, {0x8818, 0x8819}}});

/// Only unsigned normalised bytes have an sRGB form.
constexpr ChannelType kSrgbBytes{"UNORM", 8, 0x1401, {0x8FBD, 0x8FBE, 0x8C41, 0x8C43}, {0x8C46, 0x8C44}};

struct IrregularFormat {
    std::string_view name;
    GlName gl;
};

constexpr auto kIrregularFormats =
    std::to_array<IrregularFormat>({{"R3G3B2_UNORM_PACK8", {0x2A10, kGlRgb, kGlRgb, 0x8032, 1}},
                                    {"B2G3R3_UNORM_PACK8", {0x2A10, kGlRgb, kGlRgb, 0x8362, 1}},
                                    {"R5G6B5_UNORM_PACK16", {0x8D62, kGlRgb, kGlRgb, 0x8363, 2}},
                                    {"B5G6R5_UNORM_PACK16", {0x8D62, kGlRgb, kGlRgb, 0x8364, 2}},
                                    {"R4G4B4A4_UNORM_PACK16", {0x8056, kGlRgba, kGlRgba, 0x8033, 2}},
                                    {"B4G4R4A4_UNORM_PACK16", {0x8056, kGlRgba, kGlBgra, 0x8033, 2}},
                                    {"A4B4G4R4_UNORM_PACK16", {0x8056, kGlRgba, kGlRgba, 0x8365, 2}},
                                    {"A4R4G4B4_UNORM_PACK16", {0x8056, kGlRgba, kGlBgra, 0x8365, 2}},
                                    {"R5G5B5A1_UNORM_PACK16", {0x8057, kGlRgba, kGlRgba, 0x8034, 2}},
                                    {"B5G5R5A1_UNORM_PACK16", {0x8057, kGlRgba, kGlBgra, 0x8034, 2}},
                                    {"A1B5G5R5_UNORM_PACK16", {0x8057, kGlRgba, kGlRgba, 0x8366, 2}},
                                    {"A1R5G5B5_UNORM_PACK16", {0x8057, kGlRgba, kGlBgra, 0x8366, 2}},
                                    {"A2B10G10R10_UNORM_PACK32", {0x8059, kGlRgba, kGlRgba, 0x8368, 4}},
                                    {"A2R10G10B10_UNORM_PACK32", {0x8059, kGlRgba, kGlBgra, 0x8368, 4}},
                                    {"A2B10G10R10_UINT_PACK32", {0x906F, kGlRgba, kGlRgbaInteger, 0x8368, 4}},
                                    {"A2R10G10B10_UINT_PACK32", {0x906F, kGlRgba, kGlBgraInteger, 0x8368, 4}},
                                    {"B10G11R11_UFLOAT_PACK32", {0x8C3A, kGlRgb, kGlRgb, 0x8C3B, 4}},
                                    {"E5B9G9R9_UFLOAT_PACK32", {0x8C3D, kGlRgb, kGlRgb, 0x8C3E, 4}},
                                    {"A8_UNORM", {0x803C, kGlAlpha, kGlAlpha, 0x1401, 1}},
                                    {"D16_UNORM", {0x81A5, kGlDepth, kGlDepth, 0x1403, 2}},
                                    {"D32_SFLOAT", {0x8CAC, kGlDepth, kGlDepth, 0x1406, 4}},
                                    {"S8_UINT", {0x8D48, kGlStencil, kGlStencil, 0x1401, 1}},
                                    {"D24_UNORM_S8_UINT", {0x88F0, kGlDepthStencil, kGlDepthStencil, 0x84FA, 4}},
                                    {"D32_SFLOAT_S8_UINT", {0x8CAD, kGlDepthStencil, kGlDepthStencil, 0x8DAD, 4}}});

/// Whether the swizzle spreads a format's first channel over the colour, and makes its second, if any, the alpha.
bool readsAsLuminance(const BlockFormat& format, const Marks& marks) {
    const uint8_t alpha = format.channels == 1 ? kOne : kGreen;
    return format.channels <= 2 && effectOf(marks.layout.swizzle, format) == Swizzle{kRed, kRed, kRed, alpha};
}

GlName compressedName(const BlockFormat& format, const FormatCodes& codes, const Marks& marks) {
    // EXT_texture_compression_latc has the blocks of RGTC, and numbers its four formats in the same order.
    constexpr uint32_t kFirstRgtc = 0x8DBB;
    constexpr uint32_t kLastRgtc = 0x8DBE;
    constexpr uint32_t kFirstLatc = 0x8C70;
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
        return {type.luminance[last], channels, channels, type.type, type.bits / 8, isSrgb, true};
    }
    const uint32_t channels = type.name.ends_with("INT") ? order.integerFormat : order.format;
    return {type.internalByChannels[last], kBaseFormatByChannels[last], channels, type.type, type.bits / 8, isSrgb};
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
        for (const ChannelType& type : kTypes) {
            if (vulkanStyleName(order, type) == name)
                return regularName(format, order, type, marks);
        }
    }
    return std::nullopt;
}

} // namespace texscope
