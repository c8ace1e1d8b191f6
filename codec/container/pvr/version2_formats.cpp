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
    {0x0A, &kYuy2Format},
    {0x0B, &kUyvyFormat},
    {0x0C, &kPvrtc1Rgba2BitFormat, &kPvrtc1Rgb2BitFormat},
    {0x0D, &kPvrtc1RgbaFormat, &kPvrtc1RgbFormat},
    {0x18, &kPvrtc1Rgba2BitFormat, &kPvrtc1Rgb2BitFormat},
    {0x19, &kPvrtc1RgbaFormat, &kPvrtc1RgbFormat},
    {0x1C, &kPvrtc2RgbaFormat},
    {0x1D, &kPvrtc2Rgba2BitFormat},
    {0x20, &kBc1RgbaFormat},
    {0x21, &kBc2Format, nullptr, AlphaMode::Premultiplied},
    {0x22, &kBc2Format},
    {0x23, &kBc3Format, nullptr, AlphaMode::Premultiplied},
    {0x24, &kBc3Format},
    {0x36, &kEtc1Format},
    {0x45, &kUyvyFormat},
    {0x46, &kYuy2Format},
});

enum Trait : uint8_t { kLuminance = 1, kSrgb = 2, kPremultiplied = 4 };

struct PlainType {
    uint64_t number;
    std::string_view layout; ///< In the manner of Vulkan's names.
    unsigned traits = 0;
};

constexpr auto kPlainTypes = std::to_array<PlainType>({
    // PowerVR's MGL, whose names are Direct3D's
    {0x00, "A4R4G4B4_UNORM_PACK16"},
    {0x01, "A1R5G5B5_UNORM_PACK16"},
    {0x02, "R5G6B5_UNORM_PACK16"},
    {0x03, "X1R5G5B5_UNORM_PACK16"},
    {0x04, "B8G8R8_UNORM"},
    {0x05, "B8G8R8A8_UNORM"},
    {0x06, "A8R3G3B2_UNORM_PACK16"},
    {0x07, "R8_UNORM", kLuminance},
    {0x08, "R8A8_UNORM", kLuminance},
    // OpenGL
    {0x10, "R4G4B4A4_UNORM_PACK16"},
    {0x11, "R5G5B5A1_UNORM_PACK16"},
    {0x12, "R8G8B8A8_UNORM"},
    {0x13, "R5G6B5_UNORM_PACK16"},
    {0x14, "R5G5B5X1_UNORM_PACK16"},
    {0x15, "R8G8B8_UNORM"},
    {0x16, "R8_UNORM", kLuminance},
    {0x17, "R8A8_UNORM", kLuminance},
    {0x1A, "B8G8R8A8_UNORM"},
    {0x1B, "A8_UNORM"},
    // Direct3D 9
    {0x25, "R3G3B2_UNORM_PACK8"},
    {0x26, "A4R4_UNORM_PACK8", kLuminance},
    {0x29, "R8G8B8A8_SNORM"},
    {0x2A, "A2B10G10R10_UNORM_PACK32"},
    {0x2B, "A2R10G10B10_UNORM_PACK32"},
    {0x2D, "R16G16_UNORM"},
    {0x2E, "R16G16_SNORM"},
    {0x2F, "R16G16B16A16_UNORM"},
    {0x30, "R16_SFLOAT"},
    {0x31, "R16G16_SFLOAT"},
    {0x32, "R16G16B16A16_SFLOAT"},
    {0x33, "R32_SFLOAT"},
    {0x34, "R32G32_SFLOAT"},
    {0x35, "R32G32B32A32_SFLOAT"},
    {0x40, "A8_UNORM"},
    {0x41, "R8G8_SNORM"},
    {0x42, "R16_UNORM", kLuminance},
    {0x43, "R8_UNORM", kLuminance},
    {0x44, "R8A8_UNORM", kLuminance},
    // OpenVG, whose texels are words named from the top bits down
    {0x90, "X8B8G8R8_UNORM", kSrgb},
    {0x91, "A8B8G8R8_UNORM", kSrgb},
    {0x92, "A8B8G8R8_UNORM", kSrgb | kPremultiplied},
    {0x93, "R5G6B5_UNORM_PACK16", kSrgb},
    {0x94, "R5G5B5A1_UNORM_PACK16", kSrgb},
    {0x95, "R4G4B4A4_UNORM_PACK16", kSrgb},
    {0x96, "R8_UNORM", kSrgb | kLuminance},
    {0x97, "X8B8G8R8_UNORM"},
    {0x98, "A8B8G8R8_UNORM"},
    {0x99, "A8B8G8R8_UNORM", kPremultiplied},
    {0x9A, "R8_UNORM", kLuminance},
    {0x9B, "A8_UNORM"},
    {0x9D, "B8G8R8X8_UNORM", kSrgb},
    {0x9E, "B8G8R8A8_UNORM", kSrgb},
    {0x9F, "B8G8R8A8_UNORM", kSrgb | kPremultiplied},
    {0xA0, "A1R5G5B5_UNORM_PACK16", kSrgb},
    {0xA1, "A4R4G4B4_UNORM_PACK16", kSrgb},
    {0xA2, "B8G8R8X8_UNORM"},
    {0xA3, "B8G8R8A8_UNORM"},
    {0xA4, "B8G8R8A8_UNORM", kPremultiplied},
    {0xA5, "X8R8G8B8_UNORM", kSrgb},
    {0xA6, "A8R8G8B8_UNORM", kSrgb},
    {0xA7, "A8R8G8B8_UNORM", kSrgb | kPremultiplied},
    {0xA8, "B5G6R5_UNORM_PACK16", kSrgb},
    {0xA9, "B5G5R5A1_UNORM_PACK16", kSrgb},
    {0xAA, "B4G4R4A4_UNORM_PACK16", kSrgb},
    {0xAB, "X8R8G8B8_UNORM"},
    {0xAC, "A8R8G8B8_UNORM"},
    {0xAD, "A8R8G8B8_UNORM", kPremultiplied},
    {0xAE, "R8G8B8X8_UNORM", kSrgb},
    {0xAF, "R8G8B8A8_UNORM", kSrgb},
    {0xB0, "R8G8B8A8_UNORM", kSrgb | kPremultiplied},
    {0xB1, "A1B5G5R5_UNORM_PACK16", kSrgb},
    {0xB2, "A4B4G4R4_UNORM_PACK16", kSrgb},
    {0xB3, "R8G8B8X8_UNORM"},
    {0xB4, "R8G8B8A8_UNORM"},
    {0xB5, "R8G8B8A8_UNORM", kPremultiplied},
});

/// Direct3D 10's types are DXGI's formats in their order, without the typeless ones and those of depth.
constexpr uint64_t kFirstDxgiType = 0x50;
constexpr auto kDxgiNumbers =
    std::to_array<uint8_t>({2,  3,  4,  6,  7,  8,  10, 11, 12, 13, 14, 16, 17, 18, 24, 25, 26, 28, 29, 30,
                            31, 32, 34, 35, 36, 37, 38, 41, 42, 43, 49, 50, 51, 52, 54, 56, 57, 58, 59, 61,
                            62, 63, 64, 65, 66, 67, 68, 69, 71, 72, 74, 75, 77, 78, 80, 81, 83, 84});

PixelFormat formatOf(const PlainType& type) {
    const bool isSrgb = (type.traits & kSrgb) != 0;
    const Swizzle swizzle = (type.traits & kLuminance) != 0 ? Swizzle{kRed, kRed, kRed, kAlpha} : kNoSwizzle;
    return {.named = {&plainFormatNamed(std::string(type.layout)), isSrgb, isSrgb, {swizzle}},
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
        const NamedFormat named = formatNumbered(&FormatCodes::dxgi, kDxgiNumbers[pixelType - kFirstDxgiType]);
        if (named.format != nullptr)
            return {named};
    }
    return {.label = fmt::format("PVR pixel type 0x{:02X}", pixelType)};
}

} // namespace texscope::pvr
