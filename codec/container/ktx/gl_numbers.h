// The numbers by which OpenGL describes texels, which reading and writing KTX share. They are those of the OpenGL
// registry's gl.xml, and the combinations those of section 8.4.4 and tables 8.12 and 8.13 of the OpenGL 4.6
// specification. The numbers of compressed formats are in document/format_codes.

#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace texscope::ktx {

/// glFormat and glBaseInternalFormat.
enum GlChannels : uint16_t {
    kGlStencil = 0x1901,
    kGlDepth = 0x1902,
    kGlRed = 0x1903,
    kGlGreen = 0x1904,
    kGlBlue = 0x1905,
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
    kGlSrgb = 0x8C40,
    kGlSrgbAlpha = 0x8C42,
    kGlRedInteger = 0x8D94,
    kGlRgbInteger = 0x8D98,
    kGlRgbaInteger = 0x8D99,
    kGlBgrInteger = 0x8D9A,
    kGlBgraInteger = 0x8D9B,
};

/// glType. A packed one is named by the bits of its channels, from the top of the word down.
enum GlType : uint16_t {
    kGlByte = 0x1400,
    kGlUnsignedByte = 0x1401,
    kGlShort = 0x1402,
    kGlUnsignedShort = 0x1403,
    kGlInt = 0x1404,
    kGlUnsignedInt = 0x1405,
    kGlFloat = 0x1406,
    kGlHalfFloat = 0x140B,
    kGlHalfFloatOes = 0x8D61,
    kGl332 = 0x8032,
    kGl233Reversed = 0x8362,
    kGl565 = 0x8363,
    kGl565Reversed = 0x8364,
    kGl4444 = 0x8033,
    kGl4444Reversed = 0x8365,
    kGl5551 = 0x8034,
    kGl1555Reversed = 0x8366,
    kGl8888 = 0x8035,
    kGl8888Reversed = 0x8367,
    kGl1010102 = 0x8036,
    kGl2101010Reversed = 0x8368,
    kGl101111FloatReversed = 0x8C3B,
    kGl5999Reversed = 0x8C3E,
    kGlDepth24Stencil8 = 0x84FA,
    kGlDepthFloatStencil8 = 0x8DAD,
};

inline constexpr std::array<uint32_t, 4> kBaseFormatByChannels = {kGlRed, kGlRg, kGlRgb, kGlRgba};

/// A type of which a texel has one for each channel.
struct ChannelType {
    std::string_view name;
    uint32_t bits;
    GlType type;
    std::array<uint32_t, 4> internalByChannels; ///< The internal formats of one to four channels.
    std::array<uint32_t, 2> luminance{};        ///< The internal formats without and with alpha, if there are any.

    [[nodiscard]] constexpr bool isInteger() const { return name.ends_with("INT"); }
};

inline constexpr auto kChannelTypes = std::to_array<ChannelType>({
    {.name = "UNORM",
     .bits = 8,
     .type = kGlUnsignedByte,
     .internalByChannels = {0x8229, 0x822B, 0x8051, 0x8058},
     .luminance = {0x8040, 0x8045}},
    {.name = "SNORM", .bits = 8, .type = kGlByte, .internalByChannels = {0x8F94, 0x8F95, 0x8F96, 0x8F97}},
    {.name = "UINT", .bits = 8, .type = kGlUnsignedByte, .internalByChannels = {0x8232, 0x8238, 0x8D7D, 0x8D7C}},
    {.name = "SINT", .bits = 8, .type = kGlByte, .internalByChannels = {0x8231, 0x8237, 0x8D8F, 0x8D8E}},
    {.name = "UNORM",
     .bits = 16,
     .type = kGlUnsignedShort,
     .internalByChannels = {0x822A, 0x822C, 0x8054, 0x805B},
     .luminance = {0x8042, 0x8048}},
    {.name = "SNORM", .bits = 16, .type = kGlShort, .internalByChannels = {0x8F98, 0x8F99, 0x8F9A, 0x8F9B}},
    {.name = "UINT", .bits = 16, .type = kGlUnsignedShort, .internalByChannels = {0x8234, 0x823A, 0x8D77, 0x8D76}},
    {.name = "SINT", .bits = 16, .type = kGlShort, .internalByChannels = {0x8233, 0x8239, 0x8D89, 0x8D88}},
    {.name = "SFLOAT",
     .bits = 16,
     .type = kGlHalfFloat,
     .internalByChannels = {0x822D, 0x822F, 0x881B, 0x881A},
     .luminance = {0x881E, 0x881F}},
    {.name = "UINT", .bits = 32, .type = kGlUnsignedInt, .internalByChannels = {0x8236, 0x823C, 0x8D71, 0x8D70}},
    {.name = "SINT", .bits = 32, .type = kGlInt, .internalByChannels = {0x8235, 0x823B, 0x8D83, 0x8D82}},
    {.name = "SFLOAT",
     .bits = 32,
     .type = kGlFloat,
     .internalByChannels = {0x822E, 0x8230, 0x8815, 0x8814},
     .luminance = {0x8818, 0x8819}},
});

/// Only unsigned normalised bytes have an sRGB form.
inline constexpr ChannelType kSrgbBytes{.name = "UNORM",
                                        .bits = 8,
                                        .type = kGlUnsignedByte,
                                        .internalByChannels = {0x8FBD, 0x8FBE, 0x8C41, 0x8C43},
                                        .luminance = {0x8C46, 0x8C44}};

/// EXT_texture_compression_latc has the blocks of RGTC, and numbers its four formats in the same order.
inline constexpr uint32_t kFirstRgtc = 0x8DBB;
inline constexpr uint32_t kLastRgtc = 0x8DBE;
inline constexpr uint32_t kFirstLatc = 0x8C70;
inline constexpr uint32_t kLastLatc = 0x8C73;

} // namespace texscope::ktx
