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

#include <algorithm>

namespace texscope {
namespace {

// ETC1 keeps its own OpenGL name, which older devices need. Vulkan knows it only as the ETC2 that it is a case of.
constexpr auto kCodes = std::to_array<FormatCodes>({
    {&kRgba32Format, {0x8058, 0x8C43}, {37, 43}, {28, 29}, {}, 0x1401},
    {&kRgb565Format, {0x8D62}, {4}, {85}, {}, 0x8363},
    {&kBgr565Format, {0x8D62}, {5}, {}, {}, 0x8364},
    {&kRgba4444Format, {0x8056}, {2}, {}, {}, 0x8033},
    {&kRgba16fFormat, {0x881A}, {97}, {10}, {}, 0x140B},
    {&kRgba32fFormat, {0x8814}, {109}, {2}, {}, 0x1406},
    {&kBc1RgbaFormat, {0x83F1, 0x8C4D}, {133, 134}, {71, 72}, "DXT1"},
    {&kBc1Format, {0x83F0, 0x8C4C}, {131, 132}, {71, 72}, "DXT1"},
    {&kBc2Format, {0x83F2, 0x8C4E}, {135, 136}, {74, 75}, "DXT3DXT2"},
    {&kBc3Format, {0x83F3, 0x8C4F}, {137, 138}, {77, 78}, "DXT5DXT4RXGB"},
    {&kBc4Format, {0x8DBB}, {139}, {80}, "ATI1BC4U"},
    {&kBc4SignedFormat, {0x8DBC}, {140}, {81}, "BC4S"},
    {&kBc5Format, {0x8DBD}, {141}, {83}, "ATI2BC5UA2XY"},
    {&kBc5SignedFormat, {0x8DBE}, {142}, {84}, "BC5S"},
    {&kBc6hFormat, {0x8E8F}, {143}, {95}},
    {&kBc6hSignedFormat, {0x8E8E}, {144}, {96}},
    {&kBc7Format, {0x8E8C, 0x8E8D}, {145, 146}, {98, 99}},
    {&kEtc2RgbFormat, {0x9274, 0x9275}, {147, 148}, {}, "ETC2"},
    {&kEtc1Format, {0x8D64}, {147, 148}, {}, "ETC1ETC ET1S"},
    {&kEtc2PunchThroughFormat, {0x9276, 0x9277}, {149, 150}},
    {&kEtc2RgbaFormat, {0x9278, 0x9279}, {151, 152}, {}, "ET2AE2AS"},
    {&kEacR11Format, {0x9270}, {153}},
    {&kEacR11SignedFormat, {0x9271}, {154}},
    {&kEacRg11Format, {0x9272}, {155}},
    {&kEacRg11SignedFormat, {0x9273}, {156}},
    {&kPvrtc1RgbaFormat, {0x8C02, 0x8A57}, {1000054001, 1000054005}, {}, "PTC4"},
    {&kPvrtc1RgbFormat, {0x8C00, 0x8A55}, {1000054001, 1000054005}},
    {&kPvrtc1Rgba2BitFormat, {0x8C03, 0x8A56}, {1000054000, 1000054004}, {}, "PTC2"},
    {&kPvrtc1Rgb2BitFormat, {0x8C01, 0x8A54}, {1000054000, 1000054004}},
    {&kPvrtc2RgbaFormat, {0x9138, 0x93F1}, {1000054003, 1000054007}},
    {&kPvrtc2RgbFormat, {0x9138, 0x93F1}, {1000054003, 1000054007}},
    {&kPvrtc2Rgba2BitFormat, {0x9137, 0x93F0}, {1000054002, 1000054006}},
    {&kAtcRgbFormat, {0x8C92}, {}, {}, "ATC "},
    {&kAtcRgbaFormat, {0x87EE}, {}, {}, "ATCI"},
    {&kAtcExplicitAlphaFormat, {0x8C93}, {}, {}, "ATCA"},
    {&kFxt1Format, {0x86B0}},
    {&kFxt1RgbaFormat, {0x86B1}},
});

// They come last in the table, so that Vulkan's numbers for 4:2:2 are read as the plain formats, which Vulkan does not
// convert to colour.
constexpr auto kDirect3dCodes = std::to_array<FormatCodes>({
    {&kR1Format, {}, {}, {66}},
    {&kXrBiasFormat, {}, {}, {89}},
    {&kAyuvFormat, {}, {}, {100}},
    {&kY410Format, {}, {}, {101}},
    {&kY416Format, {}, {}, {102}},
    {&kNv12Format, {}, {}, {103}},
    {&kP010Format, {}, {}, {104}},
    {&kP016Format, {}, {}, {105}},
    // Vulkan's 4:2:2 formats have the same bytes, but do not say that those are luma and chroma.
    {&kYuy2Format, {}, {}, {107}, "YUY2"},
    {&kUyvyFormat, {}, {}, {}, "UYVY"},
    {&kY210Format, {}, {}, {108}},
    {&kY216Format, {}, {}, {109}},
    {&kNv11Format, {}, {}, {110}},
    {&kFloat7e3Format, {}, {}, {116}},
    {&kFloat6e4Format, {}, {}, {117}},
    {&kP208Format, {}, {}, {130}},
    {&kV208Format, {}, {}, {131}},
    {&kV408Format, {}, {}, {132}},
});

struct DxgiRun {
    uint32_t first;
    const char* layout;
    std::string_view types; ///< A letter each: F float, P positive float, N unorm, M snorm, U and S integers.
    const char* suffix = "";
};

constexpr auto kDxgiRuns = std::to_array<DxgiRun>({{2, "R32G32B32A32", "FUS"},
                                                   {6, "R32G32B32", "FUS"},
                                                   {10, "R16G16B16A16", "FNUMS"},
                                                   {16, "R32G32", "FUS"},
                                                   {20, "D32_SFLOAT_S8", "U"},
                                                   {24, "A2B10G10R10", "NU", "_PACK32"},
                                                   {26, "B10G11R11", "P", "_PACK32"},
                                                   {28, "R8G8B8A8", "N"},
                                                   {30, "R8G8B8A8", "UMS"},
                                                   {34, "R16G16", "FNUMS"},
                                                   {40, "D32", "F"},
                                                   {41, "R32", "FUS"},
                                                   {45, "S8_UINT_D24", "N", "_PACK32"},
                                                   {49, "R8G8", "NUMS"},
                                                   {54, "R16", "F"},
                                                   {55, "D16", "N"},
                                                   {56, "R16", "NUMS"},
                                                   {61, "R8", "NUMS"},
                                                   {65, "A8", "N"},
                                                   {67, "E5B9G9R9", "P", "_PACK32"},
                                                   {68, "R8G8B8G8_422", "N"},
                                                   {69, "G8R8G8B8_422", "N"},
                                                   {86, "A1R5G5B5", "N", "_PACK16"},
                                                   {87, "B8G8R8A8", "N"},
                                                   {88, "B8G8R8X8", "N"},
                                                   {115, "A4R4G4B4", "N", "_PACK16"}});

void addAstc(std::vector<FormatCodes>& all) {
    for (uint32_t i = 0; i < astc::kBlockSizes.size(); ++i) {
        const bool isFlat = i < astc::kFlatSizes;
        const uint32_t solid = i - static_cast<uint32_t>(astc::kFlatSizes);
        const uint32_t gl = isFlat ? 0x93B0 + i : 0x93C0 + solid;
        const uint32_t vulkan = isFlat ? 157 + 2 * i : 1000288000 + 3 * solid;
        const FormatNumber dxgi = isFlat ? FormatNumber{134 + 4 * i, 135 + 4 * i} : FormatNumber{};
        // Every number is read as the LDR format. `chooseAstcProfile` decides once the whole file is known.
        for (const astc::Profile profile : {astc::Profile::Ldr, astc::Profile::Srgb})
            all.push_back({&astc::formatOf(i, profile), {gl, gl + 0x20}, {vulkan, vulkan + 1}, dxgi});
        all.push_back({&astc::formatOf(i, astc::Profile::Hdr), {gl}, {isFlat ? 1000066000 + i : vulkan + 2}});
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
    constexpr std::array<const char*, 6> kTypes = {"_SFLOAT", "_UFLOAT", "_UNORM", "_SNORM", "_UINT", "_SINT"};
    for (const DxgiRun& run : kDxgiRuns) {
        for (uint32_t number = run.first; const char type : run.types)
            rowOf(std::string(run.layout) + kTypes[std::string_view("FPNMUS").find(type)] + run.suffix).dxgi.linear =
                number++;
    }
    rowOf("B8G8R8A8_UNORM").dxgi.srgb = 91;
    rowOf("B8G8R8X8_UNORM").dxgi.srgb = 93;
}

bool lists(std::string_view fourCcs, std::string_view fourCc) {
    for (size_t at = 0; at < fourCcs.size(); at += 4) {
        if (fourCcs.substr(at, 4) == fourCc)
            return true;
    }
    return false;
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
        std::vector<FormatCodes> all(kCodes.begin(), kCodes.end());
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

NamedFormat formatNumbered(FormatNumber FormatCodes::*api, uint64_t number) {
    const FormatCodes* found =
        firstRow([&](const FormatCodes& row) { return (row.*api).linear == number || (row.*api).srgb == number; });
    if (found == nullptr || number == 0)
        return {};
    const bool isSrgb = (found->*api).srgb == number;
    return {found->format, isSrgb, isSrgb};
}

const BlockFormat* formatWithFourCc(std::string_view fourCc) {
    const FormatCodes* found = firstRow([&](const FormatCodes& row) { return lists(row.fourCcs, fourCc); });
    return found != nullptr ? found->format : nullptr;
}

std::optional<ChannelLayout> layoutWithFourCc(std::string_view fourCc) {
    struct Code {
        std::string_view fourCcs;
        ChannelLayout layout;
    };
    // ATI's names say what red, green, blue and alpha hold, with x for nothing. Those with X start at alpha.
    constexpr auto kLayouts = std::to_array<Code>({
        {"CCxY", {kNoSwizzle, ChannelCoding::CrunchYcc}},
        {"xGxRA2D5", {{kAlpha, kGreen, kZero, kOne}, ChannelCoding::NormalXy}},
        {"xGBRRXGB", {{kAlpha, kGreen, kBlue, kOne}}},
        {"AGBR", {{kAlpha, kGreen, kBlue, kRed}}},
        {"RxBGGRXB", {{kRed, kAlpha, kBlue, kOne}}},
        {"RBxG", {{kRed, kAlpha, kGreen, kOne}}},
        {"xRBGGXRB", {{kGreen, kAlpha, kBlue, kOne}}},
        {"RGxBBRGX", {{kRed, kGreen, kAlpha, kOne}}},
    });
    for (const Code& code : kLayouts) {
        if (lists(code.fourCcs, fourCc))
            return code.layout;
    }
    return std::nullopt;
}

} // namespace texscope
