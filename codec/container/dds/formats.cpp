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

constexpr ChannelLayout kGrey{{kRed, kRed, kRed, kAlpha}};
constexpr ChannelLayout kNormalXy{{kRed, kGreen, kZero, kOne}, ChannelCoding::NormalXy};

struct NumberedFormat {
    uint32_t number;
    const char* name;
    ChannelLayout layout{};
};

constexpr auto kDirect3d9Formats = std::to_array<NumberedFormat>({
    {20, "B8G8R8_UNORM"},
    {21, "B8G8R8A8_UNORM"},
    {22, "B8G8R8X8_UNORM"},
    {23, "R5G6B5_UNORM_PACK16"},
    {24, "X1R5G5B5_UNORM_PACK16"},
    {25, "A1R5G5B5_UNORM_PACK16"},
    {26, "A4R4G4B4_UNORM_PACK16"},
    {27, "R3G3B2_UNORM_PACK8"},
    {28, "A8_UNORM"},
    {29, "A8R3G3B2_UNORM_PACK16"},
    {30, "X4R4G4B4_UNORM_PACK16"},
    {31, "A2B10G10R10_UNORM_PACK32"},
    {32, "R8G8B8A8_UNORM"},
    {33, "R8G8B8X8_UNORM"},
    {34, "R16G16_UNORM"},
    {35, "A2R10G10B10_UNORM_PACK32"},
    {36, "R16G16B16A16_UNORM"},
    {50, "R8_UNORM", kGrey},
    {51, "R8A8_UNORM", kGrey},
    {52, "A4R4_UNORM_PACK8", kGrey},
    {60, "R8G8_SNORM"},
    {61, "B6_UNORM_G5R5_SNORM_PACK16"},
    {62, "R8G8_SNORM_B8X8_UNORM"},
    {63, "R8G8B8A8_SNORM"},
    {64, "R16G16_SNORM"},
    {67, "A2_UNORM_B10G10R10_SNORM_PACK32"},
    {70, "D16_UNORM"},
    {80, "D16_UNORM"},
    {81, "R16_UNORM", kGrey},
    {82, "D32_SFLOAT"},
    {110, "R16G16B16A16_SNORM"},
    {111, "R16_SFLOAT"},
    {112, "R16G16_SFLOAT"},
    {113, "R16G16B16A16_SFLOAT"},
    {114, "R32_SFLOAT"},
    {115, "R32G32_SFLOAT"},
    {116, "R32G32B32A32_SFLOAT"},
    {117, "R8G8_SNORM", kNormalXy},
});

/// Two of the Xbox, and one of Windows 11.
constexpr auto kLateDxgiFormats = std::to_array<NumberedFormat>({
    {189, "A2_UNORM_B10G10R10_SNORM_PACK32"},
    {190, "G4R4_UNORM_PACK8"},
    {191, "R4G4B4A4_UNORM_PACK16"},
});

struct PrivateFourCc {
    std::string_view letters;
    const BlockFormat* format;
};

constexpr auto kPrivateFourCcs = std::to_array<PrivateFourCc>({
    {"AT1N", &kBc4Format},
    {"AT2N", &kBc5Format},
    {"BC6H", &kBc6hFormat},
    {"BC7L", &kBc7Format},
    {{"BC7\0", 4}, &kBc7Format},
    {"ZOLA", &kBc7Format},
    {"ATCE", &kAtcExplicitAlphaFormat},
    {"ETCA", &kEtc2RgbaFormat},
    {"ETCP", &kEtc2PunchThroughFormat},
    {"AYUV", &kAyuvFormat},
    {"NV12", &kNv12Format},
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

/// A format without a type, or with only a part of one, is read as its nearest kin.
uint64_t withType(uint64_t number) {
    constexpr std::array<std::array<uint8_t, 2>, 26> kKin = {
        {{1, 2},   {5, 6},   {9, 11},  {15, 16}, {19, 20}, {21, 20}, {22, 20}, {23, 24}, {27, 28},
         {33, 35}, {39, 41}, {44, 45}, {46, 45}, {47, 45}, {48, 49}, {53, 56}, {60, 61}, {70, 71},
         {73, 74}, {76, 77}, {79, 80}, {82, 83}, {90, 87}, {92, 88}, {94, 95}, {97, 98}}};
    for (const auto& [vague, kin] : kKin) {
        if (number == vague)
            return kin;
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
    // Vulkan's 4:2:2 is written under this number too, and comes first in the table.
    if (number == codesOf(kYuy2Format)->dxgi.linear)
        return {&kYuy2Format};
    const NamedFormat late = formatIn(kLateDxgiFormats, number);
    return late.format != nullptr ? late : formatNumbered(&FormatCodes::dxgi, withType(number));
}

} // namespace texscope::dds
