// The names of formats that are read but never written. The others are in the table of format_codes.cpp.

#include "container/dds/formats.h"

#include "blocks/astc/library.h"
#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/bc/bc6h.h"
#include "blocks/bc/bc7.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"
#include "blocks/legacy/atc.h"
#include "blocks/uncompressed/video.h"

#include <algorithm>

namespace texscope::dds {
namespace {

struct NumberedFormat {
    uint32_t number;
    const char* name;
    ChannelLayout layout{};
};

constexpr auto kDirect3d9Formats = std::to_array<NumberedFormat>({
    {.number = 20, .name = "B8G8R8_UNORM"},
    {.number = 21, .name = "B8G8R8A8_UNORM"},
    {.number = 22, .name = "B8G8R8X8_UNORM"},
    {.number = 23, .name = "R5G6B5_UNORM_PACK16"},
    {.number = 24, .name = "X1R5G5B5_UNORM_PACK16"},
    {.number = 25, .name = "A1R5G5B5_UNORM_PACK16"},
    {.number = 26, .name = "A4R4G4B4_UNORM_PACK16"},
    {.number = 27, .name = "R3G3B2_UNORM_PACK8"},
    {.number = 28, .name = "A8_UNORM"},
    {.number = 29, .name = "A8R3G3B2_UNORM_PACK16"},
    {.number = 30, .name = "X4R4G4B4_UNORM_PACK16"},
    {.number = 31, .name = "A2B10G10R10_UNORM_PACK32"},
    {.number = 32, .name = "R8G8B8A8_UNORM"},
    {.number = 33, .name = "R8G8B8X8_UNORM"},
    {.number = 34, .name = "R16G16_UNORM"},
    {.number = 35, .name = "A2R10G10B10_UNORM_PACK32"},
    {.number = 36, .name = "R16G16B16A16_UNORM"},
    {.number = 50, .name = "R8_UNORM", .layout = kLuminanceLayout},
    {.number = 51, .name = "R8A8_UNORM", .layout = kLuminanceLayout},
    {.number = 52, .name = "A4R4_UNORM_PACK8", .layout = kLuminanceLayout},
    {.number = 60, .name = "R8G8_SNORM"},
    {.number = 61, .name = "B6_UNORM_G5R5_SNORM_PACK16"},
    {.number = 62, .name = "R8G8_SNORM_B8X8_UNORM"},
    {.number = 63, .name = "R8G8B8A8_SNORM"},
    {.number = 64, .name = "R16G16_SNORM"},
    {.number = 67, .name = "A2_UNORM_B10G10R10_SNORM_PACK32"},
    {.number = 70, .name = "D16_UNORM"},
    {.number = 80, .name = "D16_UNORM"},
    {.number = 81, .name = "R16_UNORM", .layout = kLuminanceLayout},
    {.number = 82, .name = "D32_SFLOAT"},
    {.number = 110, .name = "R16G16B16A16_SNORM"},
    {.number = 111, .name = "R16_SFLOAT"},
    {.number = 112, .name = "R16G16_SFLOAT"},
    {.number = 113, .name = "R16G16B16A16_SFLOAT"},
    {.number = 114, .name = "R32_SFLOAT"},
    {.number = 115, .name = "R32G32_SFLOAT"},
    {.number = 116, .name = "R32G32B32A32_SFLOAT"},
    {.number = 117, .name = "R8G8_SNORM", .layout = kNormalInRedAndGreen},
});

/// Two of the Xbox, and one of Windows 11.
constexpr auto kLateDxgiFormats = std::to_array<NumberedFormat>({
    {.number = 189, .name = "A2_UNORM_B10G10R10_SNORM_PACK32"},
    {.number = 190, .name = "G4R4_UNORM_PACK8"},
    {.number = 191, .name = "R4G4B4A4_UNORM_PACK16"},
});

struct PrivateFourCc {
    std::string_view letters;
    const BlockFormat* format;
};

constexpr auto kPrivateFourCcs = std::to_array<PrivateFourCc>({
    {.letters = "AT1N", .format = &kBc4Format},
    {.letters = "AT2N", .format = &kBc5Format},
    {.letters = "BC6H", .format = &kBc6hFormat},
    {.letters = "BC7L", .format = &kBc7Format},
    {.letters = {"BC7\0", 4}, .format = &kBc7Format},
    {.letters = "ZOLA", .format = &kBc7Format},
    {.letters = "ATCE", .format = &kAtcExplicitAlphaFormat},
    {.letters = "ETCA", .format = &kEtc2RgbaFormat},
    {.letters = "ETCP", .format = &kEtc2PunchThroughFormat},
    {.letters = "AYUV", .format = &kAyuvFormat},
    {.letters = "NV12", .format = &kNv12Format},
});

NamedFormat formatIn(std::span<const NumberedFormat> table, uint64_t number) {
    const auto found = std::ranges::find(table, number, &NumberedFormat::number);
    if (found == table.end())
        return {};
    return {.format = &plainFormatNamed(found->name), .layout = found->layout};
}

/// bgfx writes "AS" and then each side of the block as that many characters after "0", so 10×5 is "AS:5".
const BlockFormat* astcFormatNamed(std::string_view letters) {
    for (size_t size = 0; size < astc::kFlatSizes && letters.starts_with("AS"); ++size) {
        if (letters[2] - '0' == astc::kBlockSizes[size][0] && letters[3] - '0' == astc::kBlockSizes[size][1])
            return &astc::formatOf(size, astc::Profile::Ldr);
    }
    return nullptr;
}

/// A DXGI format without a type, or with only a part of one, and the format with the same bits that it is read as.
struct TypelessFormat {
    uint8_t number;
    uint8_t readAs;
};

constexpr auto kTypelessFormats = std::to_array<TypelessFormat>({
    {.number = 1, .readAs = 2},   {.number = 5, .readAs = 6},   {.number = 9, .readAs = 11},
    {.number = 15, .readAs = 16}, {.number = 19, .readAs = 20}, {.number = 21, .readAs = 20},
    {.number = 22, .readAs = 20}, {.number = 23, .readAs = 24}, {.number = 27, .readAs = 28},
    {.number = 33, .readAs = 35}, {.number = 39, .readAs = 41}, {.number = 44, .readAs = 45},
    {.number = 46, .readAs = 45}, {.number = 47, .readAs = 45}, {.number = 48, .readAs = 49},
    {.number = 53, .readAs = 56}, {.number = 60, .readAs = 61}, {.number = 70, .readAs = 71},
    {.number = 73, .readAs = 74}, {.number = 76, .readAs = 77}, {.number = 79, .readAs = 80},
    {.number = 82, .readAs = 83}, {.number = 90, .readAs = 87}, {.number = 92, .readAs = 88},
    {.number = 94, .readAs = 95}, {.number = 97, .readAs = 98},
});

uint64_t withType(uint64_t number) {
    for (const TypelessFormat& typeless : kTypelessFormats) {
        if (number == typeless.number)
            return typeless.readAs;
    }
    // Each size of ASTC has four numbers, of which the first is typeless.
    constexpr uint64_t kFirstAstc = 133;
    const bool isAstc = number >= kFirstAstc && number < kFirstAstc + 4 * astc::kFlatSizes;
    return isAstc && (number - kFirstAstc) % 4 == 0 ? number + 1 : number;
}

} // namespace

NamedFormat formatOfFourCc(Located fourCc) {
    const std::string letters = lettersOf(fourCc);
    if (letters == "RGBG")
        return {&plainFormatNamed("R8G8B8G8_422_UNORM")};
    if (letters == "GRGB")
        return {&plainFormatNamed("G8R8G8B8_422_UNORM")};
    if (const BlockFormat* format = formatWithFourCc(letters))
        return {.format = format, .layout = layoutWithFourCc(letters).value_or(ChannelLayout{})};
    return formatIn(kDirect3d9Formats, fourCc);
}

NamedFormat formatOfPrivateFourCc(Located fourCc) {
    const std::string letters = lettersOf(fourCc);
    if (const std::optional<ChannelLayout> layout = layoutWithFourCc(letters))
        return {.format = &kBc3Format, .layout = *layout};
    const auto* found = std::ranges::find(kPrivateFourCcs, letters, &PrivateFourCc::letters);
    return {found != kPrivateFourCcs.end() ? found->format : astcFormatNamed(letters)};
}

NamedFormat formatOfDxgi(uint64_t number) {
    const NamedFormat late = formatIn(kLateDxgiFormats, number);
    return late.format != nullptr ? late : formatWithNumber(Api::Dxgi, withType(number));
}

} // namespace texscope::dds
