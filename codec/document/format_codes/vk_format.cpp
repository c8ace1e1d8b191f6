// The names and numbers of Vulkan's formats. Vulkan numbers them so regularly that a few runs give them all, and
// vk_format_layout.cpp works out the rest from each name.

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
    std::string_view suffix{};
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
        {.first = 1, .layouts = {"R4G4"}, .types = {"UNORM"}, .suffix = "_PACK8"},
        {.first = 2,
         .layouts = {"R4G4B4A4", "B4G4R4A4", "R5G6B5", "B5G6R5", "R5G5B5A1", "B5G5R5A1", "A1R5G5B5"},
         .types = {"UNORM"},
         .suffix = "_PACK16"},
        {.first = 9, .layouts = {"R8", "R8G8", "R8G8B8", "B8G8R8", "R8G8B8A8", "B8G8R8A8"}, .types = bytes},
        {.first = 51, .layouts = {"A8B8G8R8"}, .types = bytes, .suffix = "_PACK32"},
        {.first = 58,
         .layouts = {"A2R10G10B10", "A2B10G10R10"},
         .types = Words(bytes.begin(), bytes.end() - 1),
         .suffix = "_PACK32"},
        {.first = 70, .layouts = {"R16", "R16G16", "R16G16B16", "R16G16B16A16"}, .types = shorts},
        {.first = 98,
         .layouts = {"R32", "R32G32", "R32G32B32", "R32G32B32A32", "R64", "R64G64", "R64G64B64", "R64G64B64A64"},
         .types = {"UINT", "SINT", "SFLOAT"}},
        {.first = 122, .layouts = {"B10G11R11", "E5B9G9R9"}, .types = {"UFLOAT"}, .suffix = "_PACK32"},
        {.first = 124, .layouts = {"D16"}, .types = {"UNORM"}},
        {.first = 125, .layouts = {"X8_D24"}, .types = {"UNORM"}, .suffix = "_PACK32"},
        {.first = 126, .layouts = {"D32"}, .types = {"SFLOAT"}},
        {.first = 127, .layouts = {"S8", "D16_UNORM_S8", "D24_UNORM_S8", "D32_SFLOAT_S8"}, .types = {"UINT"}},
        {.first = 131, .layouts = {"BC1_RGB", "BC1_RGBA", "BC2", "BC3"}, .types = colors, .suffix = "_BLOCK"},
        {.first = 139, .layouts = {"BC4", "BC5"}, .types = signs, .suffix = "_BLOCK"},
        {.first = 143, .layouts = {"BC6H"}, .types = {"UFLOAT", "SFLOAT"}, .suffix = "_BLOCK"},
        {.first = 145,
         .layouts = {"BC7", "ETC2_R8G8B8", "ETC2_R8G8B8A1", "ETC2_R8G8B8A8"},
         .types = colors,
         .suffix = "_BLOCK"},
        {.first = 153, .layouts = {"EAC_R11", "EAC_R11G11"}, .types = signs, .suffix = "_BLOCK"},
        {.first = 157, .layouts = astc, .types = colors, .suffix = "_BLOCK"},
        {.first = 1000054000, .layouts = pvrtc, .types = {"UNORM"}, .suffix = "_BLOCK_IMG"},
        {.first = 1000054004, .layouts = pvrtc, .types = {"SRGB"}, .suffix = "_BLOCK_IMG"},
        {.first = 1000066000, .layouts = astc, .types = {"SFLOAT"}, .suffix = "_BLOCK"},
        {.first = 1000288000, .layouts = astc3d, .types = {"UNORM", "SRGB", "SFLOAT"}, .suffix = "_BLOCK_EXT"},
        {.first = 1000340000, .layouts = {"A4R4G4B4", "A4B4G4R4"}, .types = {"UNORM"}, .suffix = "_PACK16"},
        {.first = 1000464000, .layouts = {"R16G16"}, .types = {"SFIXED5"}, .suffix = "_NV"},
        {.first = 1000470000, .layouts = {"A1B5G5R5"}, .types = {"UNORM"}, .suffix = "_PACK16"},
        {.first = 1000470001, .layouts = {"A8"}, .types = {"UNORM"}},
    };
}

/// The video formats come in one pattern for each depth of 8, 10, 12 and 16 bits.
void addVideoNames(std::map<uint64_t, std::string>& names) {
    uint64_t number = 1000156000;
    uint64_t twoPlane444 = 1000330000;
    for (const std::string_view bits : {"8", "10X6", "12X4", "16"}) {
        const bool isPadded = bits.find('X') != std::string_view::npos;
        // "G_BR", "_2PLANE_420" and "3" give G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16.
        const auto name = [&](std::string_view letters, std::string_view subsampling, std::string_view words) {
            std::string channels;
            for (const char letter : letters) {
                channels += letter;
                if (letter != '_')
                    channels += bits;
            }
            return fmt::format("{}{}_UNORM{}", channels, subsampling, isPadded ? fmt::format("_{}PACK16", words) : "");
        };
        if (isPadded) {
            names[number++] = name("R", "", "");
            names[number++] = name("RG", "", "2");
            names[number++] = name("RGBA", "", "4");
        }
        names[number++] = name("GBGR", "_422", "4");
        names[number++] = name("BGRG", "_422", "4");
        names[number++] = name("G_B_R", "_3PLANE_420", "3");
        names[number++] = name("G_BR", "_2PLANE_420", "3");
        names[number++] = name("G_B_R", "_3PLANE_422", "3");
        names[number++] = name("G_BR", "_2PLANE_422", "3");
        names[number++] = name("G_B_R", "_3PLANE_444", "3");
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
    for (const auto& [number, name] : names) {
        formats[number] = describeVkFormat(name);
        formats[number].hasSrgbTwin = twinsOfSrgb.contains(name);
    }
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
