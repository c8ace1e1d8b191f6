// The numbers by which OpenGL, Vulkan and Direct3D (DXGI) know each format. The table is made once, from four parts:
// the formats that have decoders of their own, every size of ASTC, the plain formats that `plainFormatNamed` builds
// from their names, and the formats that only Direct3D has.

#include "document/format_codes/format_codes.h"

#include "blocks/astc/library.h"
#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/bc/bc6h.h"
#include "blocks/bc/bc7.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"
#include "blocks/legacy/atc.h"
#include "blocks/legacy/fxt1.h"
#include "blocks/pvrtc/pvrtc.h"
#include "blocks/signed/signed_channels.h"
#include "blocks/uncompressed/dxgi_only.h"
#include "blocks/uncompressed/plain.h"
#include "blocks/uncompressed/uncompressed.h"
#include "blocks/uncompressed/video.h"
#include "document/format_codes/vk_format.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

// ETC1 keeps its own OpenGL name, which older devices need. Vulkan knows it only as the ETC2 that it is a case of.
constexpr auto kCodesWithOwnDecoders = std::to_array<FormatCodes>({
    {.format = &kRgba32Format,
     .gl = {.linear = 0x8058, .srgb = 0x8C43},
     .vulkan = {.linear = 37, .srgb = 43},
     .dxgi = {.linear = 28, .srgb = 29},
     .glType = 0x1401},
    {.format = &kRgb565Format,
     .gl = {.linear = 0x8D62},
     .vulkan = {.linear = 4},
     .dxgi = {.linear = 85},
     .glType = 0x8363},
    {.format = &kBgr565Format, .gl = {.linear = 0x8D62}, .vulkan = {.linear = 5}, .glType = 0x8364},
    {.format = &kRgba4444Format, .gl = {.linear = 0x8056}, .vulkan = {.linear = 2}, .glType = 0x8033},
    {.format = &kRgba16fFormat,
     .gl = {.linear = 0x881A},
     .vulkan = {.linear = 97},
     .dxgi = {.linear = 10},
     .glType = 0x140B},
    {.format = &kRgba32fFormat,
     .gl = {.linear = 0x8814},
     .vulkan = {.linear = 109},
     .dxgi = {.linear = 2},
     .glType = 0x1406},
    {.format = &kBc1RgbaFormat,
     .gl = {.linear = 0x83F1, .srgb = 0x8C4D},
     .vulkan = {.linear = 133, .srgb = 134},
     .dxgi = {.linear = 71, .srgb = 72},
     .fourCcs = {"DXT1"}},
    {.format = &kBc1Format,
     .gl = {.linear = 0x83F0, .srgb = 0x8C4C},
     .vulkan = {.linear = 131, .srgb = 132},
     .dxgi = {.linear = 71, .srgb = 72},
     .fourCcs = {"DXT1"}},
    {.format = &kBc2Format,
     .gl = {.linear = 0x83F2, .srgb = 0x8C4E},
     .vulkan = {.linear = 135, .srgb = 136},
     .dxgi = {.linear = 74, .srgb = 75},
     .fourCcs = {"DXT3", "DXT2"}},
    {.format = &kBc3Format,
     .gl = {.linear = 0x83F3, .srgb = 0x8C4F},
     .vulkan = {.linear = 137, .srgb = 138},
     .dxgi = {.linear = 77, .srgb = 78},
     .fourCcs = {"DXT5", "DXT4", "RXGB"}},
    {.format = &kBc4Format,
     .gl = {.linear = 0x8DBB},
     .vulkan = {.linear = 139},
     .dxgi = {.linear = 80},
     .fourCcs = {"ATI1", "BC4U"}},
    {.format = &kBc4SignedFormat,
     .gl = {.linear = 0x8DBC},
     .vulkan = {.linear = 140},
     .dxgi = {.linear = 81},
     .fourCcs = {"BC4S"}},
    {.format = &kBc5Format,
     .gl = {.linear = 0x8DBD},
     .vulkan = {.linear = 141},
     .dxgi = {.linear = 83},
     .fourCcs = {"ATI2", "BC5U", "A2XY"}},
    {.format = &kBc5SignedFormat,
     .gl = {.linear = 0x8DBE},
     .vulkan = {.linear = 142},
     .dxgi = {.linear = 84},
     .fourCcs = {"BC5S"}},
    {.format = &kBc6hFormat, .gl = {.linear = 0x8E8F}, .vulkan = {.linear = 143}, .dxgi = {.linear = 95}},
    {.format = &kBc6hSignedFormat, .gl = {.linear = 0x8E8E}, .vulkan = {.linear = 144}, .dxgi = {.linear = 96}},
    {.format = &kBc7Format,
     .gl = {.linear = 0x8E8C, .srgb = 0x8E8D},
     .vulkan = {.linear = 145, .srgb = 146},
     .dxgi = {.linear = 98, .srgb = 99}},
    {.format = &kEtc2RgbFormat,
     .gl = {.linear = 0x9274, .srgb = 0x9275},
     .vulkan = {.linear = 147, .srgb = 148},
     .fourCcs = {"ETC2"}},
    {.format = &kEtc1Format,
     .gl = {.linear = 0x8D64},
     .vulkan = {.linear = 147, .srgb = 148},
     .fourCcs = {"ETC1", "ETC ", "ET1S"}},
    {.format = &kEtc2PunchThroughFormat,
     .gl = {.linear = 0x9276, .srgb = 0x9277},
     .vulkan = {.linear = 149, .srgb = 150}},
    {.format = &kEtc2RgbaFormat,
     .gl = {.linear = 0x9278, .srgb = 0x9279},
     .vulkan = {.linear = 151, .srgb = 152},
     .fourCcs = {"ET2A", "E2AS"}},
    {.format = &kEacR11Format, .gl = {.linear = 0x9270}, .vulkan = {.linear = 153}},
    {.format = &kEacR11SignedFormat, .gl = {.linear = 0x9271}, .vulkan = {.linear = 154}},
    {.format = &kEacRg11Format, .gl = {.linear = 0x9272}, .vulkan = {.linear = 155}},
    {.format = &kEacRg11SignedFormat, .gl = {.linear = 0x9273}, .vulkan = {.linear = 156}},
    {.format = &kPvrtc1RgbaFormat,
     .gl = {.linear = 0x8C02, .srgb = 0x8A57},
     .vulkan = {.linear = 1000054001, .srgb = 1000054005},
     .fourCcs = {"PTC4"}},
    {.format = &kPvrtc1RgbFormat,
     .gl = {.linear = 0x8C00, .srgb = 0x8A55},
     .vulkan = {.linear = 1000054001, .srgb = 1000054005}},
    {.format = &kPvrtc1Rgba2BitFormat,
     .gl = {.linear = 0x8C03, .srgb = 0x8A56},
     .vulkan = {.linear = 1000054000, .srgb = 1000054004},
     .fourCcs = {"PTC2"}},
    {.format = &kPvrtc1Rgb2BitFormat,
     .gl = {.linear = 0x8C01, .srgb = 0x8A54},
     .vulkan = {.linear = 1000054000, .srgb = 1000054004}},
    {.format = &kPvrtc2RgbaFormat,
     .gl = {.linear = 0x9138, .srgb = 0x93F1},
     .vulkan = {.linear = 1000054003, .srgb = 1000054007}},
    {.format = &kPvrtc2RgbFormat,
     .gl = {.linear = 0x9138, .srgb = 0x93F1},
     .vulkan = {.linear = 1000054003, .srgb = 1000054007}},
    {.format = &kPvrtc2Rgba2BitFormat,
     .gl = {.linear = 0x9137, .srgb = 0x93F0},
     .vulkan = {.linear = 1000054002, .srgb = 1000054006}},
    {.format = &kAtcRgbFormat, .gl = {.linear = 0x8C92}, .fourCcs = {"ATC "}},
    {.format = &kAtcRgbaFormat, .gl = {.linear = 0x87EE}, .fourCcs = {"ATCI"}},
    {.format = &kAtcExplicitAlphaFormat, .gl = {.linear = 0x8C93}, .fourCcs = {"ATCA"}},
    {.format = &kFxt1Format, .gl = {.linear = 0x86B0}},
    {.format = &kFxt1RgbaFormat, .gl = {.linear = 0x86B1}},
});

constexpr auto kDirect3dCodes = std::to_array<FormatCodes>({
    {.format = &kR1Format, .dxgi = {.linear = 66}},
    {.format = &kXrBiasFormat, .dxgi = {.linear = 89}},
    {.format = &kAyuvFormat, .dxgi = {.linear = 100}},
    {.format = &kY410Format, .dxgi = {.linear = 101}},
    {.format = &kY416Format, .dxgi = {.linear = 102}},
    {.format = &kNv12Format, .dxgi = {.linear = 103}},
    {.format = &kP010Format, .dxgi = {.linear = 104}},
    {.format = &kP016Format, .dxgi = {.linear = 105}},
    // Vulkan's 4:2:2 formats have the same bytes, but do not say that those are luma and chroma.
    {.format = &kYuy2Format, .dxgi = {.linear = 107}, .fourCcs = {"YUY2"}},
    {.format = &kUyvyFormat, .fourCcs = {"UYVY"}},
    {.format = &kY210Format, .dxgi = {.linear = 108}},
    {.format = &kY216Format, .dxgi = {.linear = 109}},
    {.format = &kNv11Format, .dxgi = {.linear = 110}},
    {.format = &kFloat7e3Format, .dxgi = {.linear = 116}},
    {.format = &kFloat6e4Format, .dxgi = {.linear = 117}},
    {.format = &kP208Format, .dxgi = {.linear = 130}},
    {.format = &kV208Format, .dxgi = {.linear = 131}},
    {.format = &kV408Format, .dxgi = {.linear = 132}},
});

/// DXGI numbers the plain formats in runs: one layout with each of its numeric types.
struct DxgiRun {
    uint32_t first;
    std::string_view layout;
    std::array<std::string_view, 5> types;
    std::string_view suffix{};
};

constexpr auto kDxgiRuns = std::to_array<DxgiRun>({
    {.first = 2, .layout = "R32G32B32A32", .types = {"SFLOAT", "UINT", "SINT"}},
    {.first = 6, .layout = "R32G32B32", .types = {"SFLOAT", "UINT", "SINT"}},
    {.first = 10, .layout = "R16G16B16A16", .types = {"SFLOAT", "UNORM", "UINT", "SNORM", "SINT"}},
    {.first = 16, .layout = "R32G32", .types = {"SFLOAT", "UINT", "SINT"}},
    {.first = 20, .layout = "D32_SFLOAT_S8", .types = {"UINT"}},
    {.first = 24, .layout = "A2B10G10R10", .types = {"UNORM", "UINT"}, .suffix = "_PACK32"},
    {.first = 26, .layout = "B10G11R11", .types = {"UFLOAT"}, .suffix = "_PACK32"},
    {.first = 28, .layout = "R8G8B8A8", .types = {"UNORM"}},
    {.first = 30, .layout = "R8G8B8A8", .types = {"UINT", "SNORM", "SINT"}},
    {.first = 34, .layout = "R16G16", .types = {"SFLOAT", "UNORM", "UINT", "SNORM", "SINT"}},
    {.first = 40, .layout = "D32", .types = {"SFLOAT"}},
    {.first = 41, .layout = "R32", .types = {"SFLOAT", "UINT", "SINT"}},
    {.first = 45, .layout = "S8_UINT_D24", .types = {"UNORM"}, .suffix = "_PACK32"},
    {.first = 49, .layout = "R8G8", .types = {"UNORM", "UINT", "SNORM", "SINT"}},
    {.first = 54, .layout = "R16", .types = {"SFLOAT"}},
    {.first = 55, .layout = "D16", .types = {"UNORM"}},
    {.first = 56, .layout = "R16", .types = {"UNORM", "UINT", "SNORM", "SINT"}},
    {.first = 61, .layout = "R8", .types = {"UNORM", "UINT", "SNORM", "SINT"}},
    {.first = 65, .layout = "A8", .types = {"UNORM"}},
    {.first = 67, .layout = "E5B9G9R9", .types = {"UFLOAT"}, .suffix = "_PACK32"},
    {.first = 68, .layout = "R8G8B8G8_422", .types = {"UNORM"}},
    {.first = 69, .layout = "G8R8G8B8_422", .types = {"UNORM"}},
    {.first = 86, .layout = "A1R5G5B5", .types = {"UNORM"}, .suffix = "_PACK16"},
    {.first = 87, .layout = "B8G8R8A8", .types = {"UNORM"}},
    {.first = 88, .layout = "B8G8R8X8", .types = {"UNORM"}},
    {.first = 115, .layout = "A4R4G4B4", .types = {"UNORM"}, .suffix = "_PACK16"},
});

/// Every API numbers the block sizes of ASTC in the order of `astc::kBlockSizes`, with the flat ones first.
void addAstc(std::vector<FormatCodes>& all) {
    constexpr uint32_t kGlFirstFlat = 0x93B0;
    constexpr uint32_t kGlFirst3d = 0x93C0;
    constexpr uint32_t kGlSrgbDistance = 0x20;
    constexpr uint32_t kVulkanFirstFlat = 157;           // Each size has UNORM and SRGB.
    constexpr uint32_t kVulkanFirstFlatHdr = 1000066000; // Each size has SFLOAT.
    constexpr uint32_t kVulkanFirst3d = 1000288000;      // Each size has UNORM, SRGB and SFLOAT.
    constexpr uint32_t kDxgiFirst = 134;                 // Each size has UNORM, SRGB and two other numbers.
    for (uint32_t size = 0; size < astc::kBlockSizes.size(); ++size) {
        const bool isFlat = size < astc::kFlatSizes;
        const uint32_t size3d = size - static_cast<uint32_t>(astc::kFlatSizes);
        const uint32_t gl = isFlat ? kGlFirstFlat + size : kGlFirst3d + size3d;
        const uint32_t vulkan = isFlat ? kVulkanFirstFlat + 2 * size : kVulkanFirst3d + 3 * size3d;
        const uint32_t vulkanHdr = isFlat ? kVulkanFirstFlatHdr + size : vulkan + 2;
        const uint32_t dxgi = kDxgiFirst + 4 * size;
        // Every number is read as the LDR format. `chooseAstcProfile` decides once the whole file is known.
        for (const astc::Profile profile : {astc::Profile::Ldr, astc::Profile::Srgb})
            all.push_back({.format = &astc::formatOf(size, profile),
                           .gl = {.linear = gl, .srgb = gl + kGlSrgbDistance},
                           .vulkan = {.linear = vulkan, .srgb = vulkan + 1},
                           .dxgi = isFlat ? FormatNumber{.linear = dxgi, .srgb = dxgi + 1} : FormatNumber{}});
        all.push_back({.format = &astc::formatOf(size, astc::Profile::Hdr),
                       .gl = {.linear = gl},
                       .vulkan = {.linear = vulkanHdr}});
    }
}

void addPlain(std::vector<FormatCodes>& all) {
    const auto rowOf = [&](const std::string& name) -> FormatCodes& {
        const BlockFormat* format = &plainFormatNamed(name);
        const auto found = std::ranges::find(all, format, &FormatCodes::format);
        return found != all.end() ? *found : all.emplace_back(FormatCodes{format});
    };
    for (const auto& [number, format] : allVkFormats()) {
        if (format.isCompressed() || format.isProhibited)
            continue;
        std::string name = format.name;
        if (format.isSrgb)
            name.replace(name.find("SRGB"), 4, "UNORM");
        FormatNumber& vulkan = rowOf(name).vulkan;
        (format.isSrgb ? vulkan.srgb : vulkan.linear) = static_cast<uint32_t>(number);
    }
    for (const DxgiRun& run : kDxgiRuns) {
        for (uint32_t i = 0; i < run.types.size() && !run.types[i].empty(); ++i)
            rowOf(fmt::format("{}_{}{}", run.layout, run.types[i], run.suffix)).dxgi.linear = run.first + i;
    }
    rowOf("B8G8R8A8_UNORM").dxgi.srgb = 91;
    rowOf("B8G8R8X8_UNORM").dxgi.srgb = 93;
}

struct NamedLayout {
    std::array<std::string_view, 2> fourCcs; ///< The first is the one that is written.
    ChannelLayout layout;
};

// ATI's names say what red, green, blue and alpha hold, with x for nothing. Those with X start at alpha.
constexpr auto kLayouts = std::to_array<NamedLayout>({
    {.fourCcs = {"CCxY"}, .layout = {.swizzle = kNoSwizzle, .coding = ChannelCoding::CrunchYcc}},
    {.fourCcs = {"xGxR", "A2D5"}, .layout = kNormalInAlphaAndGreen},
    {.fourCcs = {"xGBR", "RXGB"}, .layout = {.swizzle = {kAlpha, kGreen, kBlue, kOne}}},
    {.fourCcs = {"AGBR"}, .layout = {.swizzle = {kAlpha, kGreen, kBlue, kRed}}},
    {.fourCcs = {"RxBG", "GRXB"}, .layout = {.swizzle = {kRed, kAlpha, kBlue, kOne}}},
    {.fourCcs = {"RBxG"}, .layout = {.swizzle = {kRed, kAlpha, kGreen, kOne}}},
    {.fourCcs = {"xRBG", "GXRB"}, .layout = {.swizzle = {kGreen, kAlpha, kBlue, kOne}}},
    {.fourCcs = {"RGxB", "BRGX"}, .layout = {.swizzle = {kRed, kGreen, kAlpha, kOne}}},
});

bool lists(std::span<const std::string_view> fourCcs, std::string_view fourCc) {
    return !fourCc.empty() && std::ranges::find(fourCcs, fourCc) != fourCcs.end();
}

FormatNumber numberIn(Api api, const FormatCodes& row) {
    if (api == Api::OpenGl)
        return row.gl;
    return api == Api::Vulkan ? row.vulkan : row.dxgi;
}

template <class Holds>
const FormatCodes* firstRow(const Holds& holds) {
    const auto all = allFormatCodes();
    const auto found = std::ranges::find_if(all, holds);
    return found != all.end() ? &*found : nullptr;
}

} // namespace

std::span<const FormatCodes> allFormatCodes() {
    static const auto table = [] {
        std::vector<FormatCodes> all(kCodesWithOwnDecoders.begin(), kCodesWithOwnDecoders.end());
        addAstc(all);
        addPlain(all);
        all.insert(all.end(), kDirect3dCodes.begin(), kDirect3dCodes.end());
        return all;
    }();
    return table;
}

const FormatCodes* codesOf(const BlockFormat& format) {
    return firstRow([&](const FormatCodes& row) { return row.format == &format; });
}

NamedFormat formatWithNumber(Api api, uint64_t number) {
    if (number == 0)
        return {};
    for (const FormatCodes& row : allFormatCodes()) {
        const FormatNumber numbers = numberIn(api, row);
        const bool isSrgb = numbers.srgb == number;
        if (isSrgb || numbers.linear == number)
            return {.format = row.format, .isSrgb = isSrgb, .statesTransfer = isSrgb};
    }
    return {};
}

const BlockFormat* formatWithFourCc(std::string_view fourCc) {
    const FormatCodes* found = firstRow([&](const FormatCodes& row) { return lists(row.fourCcs, fourCc); });
    return found != nullptr ? found->format : nullptr;
}

std::optional<ChannelLayout> layoutWithFourCc(std::string_view fourCc) {
    for (const NamedLayout& named : kLayouts) {
        if (lists(named.fourCcs, fourCc))
            return named.layout;
    }
    return std::nullopt;
}

std::optional<std::string_view> fourCcOfLayout(ChannelLayout layout) {
    for (const NamedLayout& named : kLayouts) {
        if (named.layout == layout)
            return named.fourCcs[0];
    }
    return std::nullopt;
}

} // namespace texscope
