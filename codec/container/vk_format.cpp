#include "container/vk_format.h"

#include <fmt/core.h>

#include <map>
#include <vector>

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

std::map<std::uint64_t, std::string> allNames() {
    const Words bytes = {"UNORM", "SNORM", "USCALED", "SSCALED", "UINT", "SINT", "SRGB"};
    const Words shorts = {"UNORM", "SNORM", "USCALED", "SSCALED", "UINT", "SINT", "SFLOAT"};
    const Words colors = {"UNORM", "SRGB"};
    const Words signs = {"UNORM", "SNORM"};
    const Words astc = {"ASTC_4x4", "ASTC_5x4",  "ASTC_5x5",  "ASTC_6x5",  "ASTC_6x6",   "ASTC_8x5",   "ASTC_8x6",
                        "ASTC_8x8", "ASTC_10x5", "ASTC_10x6", "ASTC_10x8", "ASTC_10x10", "ASTC_12x10", "ASTC_12x12"};
    const Words pvrtc = {"PVRTC1_2BPP", "PVRTC1_4BPP", "PVRTC2_2BPP", "PVRTC2_4BPP"};
    const std::vector<Run> runs = {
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
    };
    std::map<std::uint64_t, std::string> names;
    for (const Run& run : runs) {
        std::uint64_t number = run.first;
        for (const std::string_view layout : run.layouts) {
            for (const std::string_view type : run.types)
                names[number++] = fmt::format("{}_{}{}", layout, type, run.suffix);
        }
    }
    return names;
}

} // namespace

std::string vkFormatName(std::uint64_t format) {
    static const auto names = allNames();
    const auto found = names.find(format);
    return found != names.end() ? found->second : fmt::format("VkFormat {}", format);
}

} // namespace texscope
