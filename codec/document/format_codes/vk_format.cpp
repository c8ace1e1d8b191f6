#include "document/format_codes/vk_format.h"

#include <fmt/core.h>

#include <map>
#include <set>

namespace texscope {
namespace {

using Words = std::vector<std::string_view>;

/// Vulkan numbers its formats in runs: each layout with each numeric type.
struct Run {
    std::uint64_t first;
    Words layouts;
    Words types;
    std::string_view suffix;
};

std::vector<Run> allRuns() {
    const Words bytes = {"UNORM", "SNORM", "USCALED", "SSCALED", "UINT", "SINT", "SRGB"};
    const Words shorts = {"UNORM", "SNORM", "USCALED", "SSCALED", "UINT", "SINT", "SFLOAT"};
    const Words colors = {"UNORM", "SRGB"};
    const Words signs = {"UNORM", "SNORM"};
    const Words astc = {"ASTC_4x4", "ASTC_5x4",  "ASTC_5x5",  "ASTC_6x5",  "ASTC_6x6",   "ASTC_8x5",   "ASTC_8x6",
                        "ASTC_8x8", "ASTC_10x5", "ASTC_10x6", "ASTC_10x8", "ASTC_10x10", "ASTC_12x10", "ASTC_12x12"};
    const Words pvrtc = {"PVRTC1_2BPP", "PVRTC1_4BPP", "PVRTC2_2BPP", "PVRTC2_4BPP"};
    const Words astc3d = {"ASTC_3x3x3", "ASTC_4x3x3", "ASTC_4x4x3", "ASTC_4x4x4", "ASTC_5x4x4",
                          "ASTC_5x5x4", "ASTC_5x5x5", "ASTC_6x5x5", "ASTC_6x6x5", "ASTC_6x6x6"};
    return {
        {1, {"R4G4"}, {"UNORM"}, "_PACK8"},
        {2, {"R4G4B4A4", "B4G4R4A4", "R5G6B5", "B5G6R5", "R5G5B5A1", "B5G5R5A1", "A1R5G5B5"}, {"UNORM"}, "_PACK16"},
        {9, {"R8", "R8G8", "R8G8B8", "B8G8R8", "R8G8B8A8", "B8G8R8A8"}, bytes, ""},
        {51, {"A8B8G8R8"}, bytes, "_PACK32"},
        {58, {"A2R10G10B10", "A2B10G10R10"}, Words(bytes.begin(), bytes.end() - 1), "_PACK32"},
        {70, {"R16", "R16G16", "R16G16B16", "R16G16B16A16"}, shorts, ""},
        {98,
         {"R32", "R32G32", "R32G32B32", "R32G32B32A32", "R64", "R64G64", "R64G64B64", "R64G64B64A64"},
         {"UINT", "SINT", "SFLOAT"},
         ""},
        {122, {"B10G11R11", "E5B9G9R9"}, {"UFLOAT"}, "_PACK32"},
        {124, {"D16"}, {"UNORM"}, ""},
        {125, {"X8_D24"}, {"UNORM"}, "_PACK32"},
        {126, {"D32"}, {"SFLOAT"}, ""},
        {127, {"S8", "D16_UNORM_S8", "D24_UNORM_S8", "D32_SFLOAT_S8"}, {"UINT"}, ""},
        {131, {"BC1_RGB", "BC1_RGBA", "BC2", "BC3"}, colors, "_BLOCK"},
        {139, {"BC4", "BC5"}, signs, "_BLOCK"},
        {143, {"BC6H"}, {"UFLOAT", "SFLOAT"}, "_BLOCK"},
        {145, {"BC7", "ETC2_R8G8B8", "ETC2_R8G8B8A1", "ETC2_R8G8B8A8"}, colors, "_BLOCK"},
        {153, {"EAC_R11", "EAC_R11G11"}, signs, "_BLOCK"},
        {157, astc, colors, "_BLOCK"},
        {1000054000, pvrtc, {"UNORM"}, "_BLOCK_IMG"},
        {1000054004, pvrtc, {"SRGB"}, "_BLOCK_IMG"},
        {1000066000, astc, {"SFLOAT"}, "_BLOCK"},
        {1000288000, astc3d, {"UNORM", "SRGB", "SFLOAT"}, "_BLOCK_EXT"},
        {1000340000, {"A4R4G4B4", "A4B4G4R4"}, {"UNORM"}, "_PACK16"},
        {1000464000, {"R16G16"}, {"SFIXED5"}, "_NV"},
        {1000470000, {"A1B5G5R5"}, {"UNORM"}, "_PACK16"},
        {1000470001, {"A8"}, {"UNORM"}, ""},
    };
}

/// The video formats come in one pattern for each depth of 8, 10, 12 and 16 bits.
void addVideoNames(std::map<uint64_t, std::string>& names) {
    uint64_t number = 1000156000;
    uint64_t twoPlane444 = 1000330000;
    for (const std::string_view bits : {"8", "10X6", "12X4", "16"}) {
        const bool isPadded = bits.size() > 2;
        const auto name = [&](std::string_view letters, std::string_view kind, std::string_view words) {
            std::string text;
            for (const char letter : letters)
                text += letter == '_' ? std::string("_") : letter + std::string(bits);
            return fmt::format("{}{}_UNORM{}", text, kind, isPadded ? fmt::format("_{}PACK16", words) : "");
        };
        if (isPadded) {
            for (const auto& [letters, words] : {std::pair("R", ""), std::pair("RG", "2"), std::pair("RGBA", "4")})
                names[number++] = name(letters, "", words);
        }
        for (const char* letters : {"GBGR", "BGRG"})
            names[number++] = name(letters, "_422", "4");
        for (const std::string_view kind : {"_3PLANE_420", "_2PLANE_420", "_3PLANE_422", "_2PLANE_422", "_3PLANE_444"})
            names[number++] = name(kind[1] == '3' ? "G_B_R" : "G_BR", kind, "3");
        names[twoPlane444++] = name("G_BR", "_2PLANE_444", "3");
    }
}

std::map<uint64_t, VkFormat> allFormats() {
    std::map<uint64_t, std::string> names;
    for (const Run& run : allRuns()) {
        uint64_t number = run.first;
        for (const std::string_view layout : run.layouts) {
            for (const std::string_view type : run.types)
                names[number++] = fmt::format("{}_{}{}", layout, type, run.suffix);
        }
    }
    addVideoNames(names);
    std::set<std::string> twinsOfSrgb;
    for (auto [number, name] : names) {
        if (const size_t at = name.find("SRGB"); at != std::string::npos)
            twinsOfSrgb.insert(name.replace(at, 4, "UNORM"));
    }
    std::map<uint64_t, VkFormat> formats;
    for (const auto& [number, name] : names)
        (formats[number] = describeVkFormat(name)).hasSrgbTwin = twinsOfSrgb.contains(name);
    return formats;
}

} // namespace

const std::map<uint64_t, VkFormat>& allVkFormats() {
    static const auto formats = allFormats();
    return formats;
}

const VkFormat* findVkFormat(uint64_t number) {
    const auto& formats = allVkFormats();
    const auto found = formats.find(number);
    return found != formats.end() ? &found->second : nullptr;
}

std::string vkFormatName(uint64_t number) {
    const VkFormat* format = findVkFormat(number);
    return format != nullptr ? format->name : fmt::format("VkFormat {}", number);
}

} // namespace texscope
