// The pixel types of version 2. Each API has its own run of numbers, and the layout of a type is the one that its API
// gives it. The header's masks are no help: writers give RGB bytes the masks of BGR, or set every bit.

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/etc/etc.h"
#include "blocks/pvrtc/pvrtc.h"
#include "blocks/uncompressed/video.h"
#include "container/pvr/pixel_format.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::pvr {
namespace {

struct BlockType {
    uint64_t number;
    const BlockFormat* format;
    const BlockFormat* opaqueFormat = nullptr;
    AlphaMode alphaMode = AlphaMode::Straight;
};

constexpr auto kBlockTypes = std::to_array<BlockType>({
    {.number = 0x0A, .format = &kYuy2Format},
    {.number = 0x0B, .format = &kUyvyFormat},
    {.number = 0x0C, .format = &kPvrtc1Rgba2BitFormat, .opaqueFormat = &kPvrtc1Rgb2BitFormat},
    {.number = 0x0D, .format = &kPvrtc1RgbaFormat, .opaqueFormat = &kPvrtc1RgbFormat},
    {.number = 0x18, .format = &kPvrtc1Rgba2BitFormat, .opaqueFormat = &kPvrtc1Rgb2BitFormat},
    {.number = 0x19, .format = &kPvrtc1RgbaFormat, .opaqueFormat = &kPvrtc1RgbFormat},
    {.number = 0x1C, .format = &kPvrtc2RgbaFormat},
    {.number = 0x1D, .format = &kPvrtc2Rgba2BitFormat},
    {.number = 0x20, .format = &kBc1RgbaFormat},
    {.number = 0x21, .format = &kBc2Format, .alphaMode = AlphaMode::Premultiplied},
    {.number = 0x22, .format = &kBc2Format},
    {.number = 0x23, .format = &kBc3Format, .alphaMode = AlphaMode::Premultiplied},
    {.number = 0x24, .format = &kBc3Format},
    {.number = 0x36, .format = &kEtc1Format},
    {.number = 0x45, .format = &kUyvyFormat},
    {.number = 0x46, .format = &kYuy2Format},
});

enum Trait : uint8_t { kLuminance = 1, kSrgb = 2, kPremultiplied = 4 };

struct PlainType {
    uint64_t number;
    std::string_view layout; ///< In the manner of Vulkan's names.
    unsigned traits = 0;
};

constexpr auto kPlainTypes = std::to_array<PlainType>({
    // PowerVR's MGL, whose names are Direct3D's
    {.number = 0x00, .layout = "A4R4G4B4_UNORM_PACK16"},
    {.number = 0x01, .layout = "A1R5G5B5_UNORM_PACK16"},
    {.number = 0x02, .layout = "R5G6B5_UNORM_PACK16"},
    {.number = 0x03, .layout = "X1R5G5B5_UNORM_PACK16"},
    {.number = 0x04, .layout = "B8G8R8_UNORM"},
    {.number = 0x05, .layout = "B8G8R8A8_UNORM"},
    {.number = 0x06, .layout = "A8R3G3B2_UNORM_PACK16"},
    {.number = 0x07, .layout = "R8_UNORM", .traits = kLuminance},
    {.number = 0x08, .layout = "R8A8_UNORM", .traits = kLuminance},
    // OpenGL
    {.number = 0x10, .layout = "R4G4B4A4_UNORM_PACK16"},
    {.number = 0x11, .layout = "R5G5B5A1_UNORM_PACK16"},
    {.number = 0x12, .layout = "R8G8B8A8_UNORM"},
    {.number = 0x13, .layout = "R5G6B5_UNORM_PACK16"},
    {.number = 0x14, .layout = "R5G5B5X1_UNORM_PACK16"},
    {.number = 0x15, .layout = "R8G8B8_UNORM"},
    {.number = 0x16, .layout = "R8_UNORM", .traits = kLuminance},
    {.number = 0x17, .layout = "R8A8_UNORM", .traits = kLuminance},
    {.number = 0x1A, .layout = "B8G8R8A8_UNORM"},
    {.number = 0x1B, .layout = "A8_UNORM"},
    // Direct3D 9
    {.number = 0x25, .layout = "R3G3B2_UNORM_PACK8"},
    {.number = 0x26, .layout = "A4R4_UNORM_PACK8", .traits = kLuminance},
    {.number = 0x29, .layout = "R8G8B8A8_SNORM"},
    {.number = 0x2A, .layout = "A2B10G10R10_UNORM_PACK32"},
    {.number = 0x2B, .layout = "A2R10G10B10_UNORM_PACK32"},
    {.number = 0x2D, .layout = "R16G16_UNORM"},
    {.number = 0x2E, .layout = "R16G16_SNORM"},
    {.number = 0x2F, .layout = "R16G16B16A16_UNORM"},
    {.number = 0x30, .layout = "R16_SFLOAT"},
    {.number = 0x31, .layout = "R16G16_SFLOAT"},
    {.number = 0x32, .layout = "R16G16B16A16_SFLOAT"},
    {.number = 0x33, .layout = "R32_SFLOAT"},
    {.number = 0x34, .layout = "R32G32_SFLOAT"},
    {.number = 0x35, .layout = "R32G32B32A32_SFLOAT"},
    {.number = 0x40, .layout = "A8_UNORM"},
    {.number = 0x41, .layout = "R8G8_SNORM"},
    {.number = 0x42, .layout = "R16_UNORM", .traits = kLuminance},
    {.number = 0x43, .layout = "R8_UNORM", .traits = kLuminance},
    {.number = 0x44, .layout = "R8A8_UNORM", .traits = kLuminance},
    // OpenVG, whose texels are words named from the top bits down
    {.number = 0x90, .layout = "X8B8G8R8_UNORM", .traits = kSrgb},
    {.number = 0x91, .layout = "A8B8G8R8_UNORM", .traits = kSrgb},
    {.number = 0x92, .layout = "A8B8G8R8_UNORM", .traits = kSrgb | kPremultiplied},
    {.number = 0x93, .layout = "R5G6B5_UNORM_PACK16", .traits = kSrgb},
    {.number = 0x94, .layout = "R5G5B5A1_UNORM_PACK16", .traits = kSrgb},
    {.number = 0x95, .layout = "R4G4B4A4_UNORM_PACK16", .traits = kSrgb},
    {.number = 0x96, .layout = "R8_UNORM", .traits = kSrgb | kLuminance},
    {.number = 0x97, .layout = "X8B8G8R8_UNORM"},
    {.number = 0x98, .layout = "A8B8G8R8_UNORM"},
    {.number = 0x99, .layout = "A8B8G8R8_UNORM", .traits = kPremultiplied},
    {.number = 0x9A, .layout = "R8_UNORM", .traits = kLuminance},
    {.number = 0x9B, .layout = "A8_UNORM"},
    {.number = 0x9D, .layout = "B8G8R8X8_UNORM", .traits = kSrgb},
    {.number = 0x9E, .layout = "B8G8R8A8_UNORM", .traits = kSrgb},
    {.number = 0x9F, .layout = "B8G8R8A8_UNORM", .traits = kSrgb | kPremultiplied},
    {.number = 0xA0, .layout = "A1R5G5B5_UNORM_PACK16", .traits = kSrgb},
    {.number = 0xA1, .layout = "A4R4G4B4_UNORM_PACK16", .traits = kSrgb},
    {.number = 0xA2, .layout = "B8G8R8X8_UNORM"},
    {.number = 0xA3, .layout = "B8G8R8A8_UNORM"},
    {.number = 0xA4, .layout = "B8G8R8A8_UNORM", .traits = kPremultiplied},
    {.number = 0xA5, .layout = "X8R8G8B8_UNORM", .traits = kSrgb},
    {.number = 0xA6, .layout = "A8R8G8B8_UNORM", .traits = kSrgb},
    {.number = 0xA7, .layout = "A8R8G8B8_UNORM", .traits = kSrgb | kPremultiplied},
    {.number = 0xA8, .layout = "B5G6R5_UNORM_PACK16", .traits = kSrgb},
    {.number = 0xA9, .layout = "B5G5R5A1_UNORM_PACK16", .traits = kSrgb},
    {.number = 0xAA, .layout = "B4G4R4A4_UNORM_PACK16", .traits = kSrgb},
    {.number = 0xAB, .layout = "X8R8G8B8_UNORM"},
    {.number = 0xAC, .layout = "A8R8G8B8_UNORM"},
    {.number = 0xAD, .layout = "A8R8G8B8_UNORM", .traits = kPremultiplied},
    {.number = 0xAE, .layout = "R8G8B8X8_UNORM", .traits = kSrgb},
    {.number = 0xAF, .layout = "R8G8B8A8_UNORM", .traits = kSrgb},
    {.number = 0xB0, .layout = "R8G8B8A8_UNORM", .traits = kSrgb | kPremultiplied},
    {.number = 0xB1, .layout = "A1B5G5R5_UNORM_PACK16", .traits = kSrgb},
    {.number = 0xB2, .layout = "A4B4G4R4_UNORM_PACK16", .traits = kSrgb},
    {.number = 0xB3, .layout = "R8G8B8X8_UNORM"},
    {.number = 0xB4, .layout = "R8G8B8A8_UNORM"},
    {.number = 0xB5, .layout = "R8G8B8A8_UNORM", .traits = kPremultiplied},
});

/// Direct3D 10's types are DXGI's formats in their order, without the typeless ones and those of depth.
constexpr uint64_t kFirstDxgiType = 0x50;
constexpr auto kDxgiNumbers =
    std::to_array<uint8_t>({2,  3,  4,  6,  7,  8,  10, 11, 12, 13, 14, 16, 17, 18, 24, 25, 26, 28, 29, 30,
                            31, 32, 34, 35, 36, 37, 38, 41, 42, 43, 49, 50, 51, 52, 54, 56, 57, 58, 59, 61,
                            62, 63, 64, 65, 66, 67, 68, 69, 71, 72, 74, 75, 77, 78, 80, 81, 83, 84});

PixelFormat formatOf(const PlainType& type) {
    const bool isSrgb = (type.traits & kSrgb) != 0;
    const ChannelLayout layout = (type.traits & kLuminance) != 0 ? kLuminanceLayout : ChannelLayout{};
    return {.named = {.format = &plainFormatNamed(std::string(type.layout)),
                      .isSrgb = isSrgb,
                      .statesTransfer = isSrgb,
                      .layout = layout},
            .alphaMode = (type.traits & kPremultiplied) != 0 ? AlphaMode::Premultiplied : AlphaMode::Straight};
}

} // namespace

PixelFormat formatOfVersion2(uint64_t pixelType, bool hasAlpha) {
    if (const auto* type = std::ranges::find(kBlockTypes, pixelType, &BlockType::number); type != kBlockTypes.end())
        return {.named = {!hasAlpha && type->opaqueFormat != nullptr ? type->opaqueFormat : type->format},
                .alphaMode = type->alphaMode};
    if (const auto* type = std::ranges::find(kPlainTypes, pixelType, &PlainType::number); type != kPlainTypes.end())
        return formatOf(*type);
    if (pixelType >= kFirstDxgiType && pixelType < kFirstDxgiType + kDxgiNumbers.size()) {
        const NamedFormat named = formatWithNumber(Api::Dxgi, kDxgiNumbers[pixelType - kFirstDxgiType]);
        if (named.format != nullptr)
            return {named};
    }
    return {.label = fmt::format("PVR pixel type 0x{:02X}", pixelType)};
}

} // namespace texscope::pvr
