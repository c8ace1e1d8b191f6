// A plain format needs no code of its own. Its Vulkan name gives the place, width and type of each channel, and one
// general decoder (blocks/uncompressed/plain.h) reads any such list.

#include "blocks/uncompressed/plain.h"
#include "blocks/uncompressed/uncompressed.h"
#include "document/format_codes/format_codes.h"
#include "document/format_codes/vk_format.h"

#include <algorithm>
#include <map>
#include <mutex>

namespace texscope {
namespace {

Component::Kind kindOf(const Sample& sample) {
    if ((sample.qualifiers & kFloatSample) != 0)
        return Component::Kind::Float;
    return (sample.qualifiers & kSignedSample) != 0 ? Component::Kind::Signed : Component::Kind::Unsigned;
}

/// Depth reads as red, and stencil as the channel after it. Y, Cb and Cr read as green, blue and red, as in Vulkan.
std::vector<Component> componentsOf(const VkFormat& format) {
    constexpr std::array<uint8_t, 3> kChannelOfYuv = {kGreen, kBlue, kRed};
    const bool hasDepth = std::ranges::count(format.samples, kDepthSample, &Sample::channel) != 0;
    std::vector<Component> components;
    uint8_t lumas = 0;
    for (const Sample& sample : format.samples) {
        if ((sample.qualifiers & kExponentSample) != 0) {
            components.back().kind = Component::Kind::SharedExponent;
            continue;
        }
        Component& component = components.emplace_back(Component{sample.firstBit, sample.bits});
        component.kind = kindOf(sample);
        component.unit = sample.upper;
        if (sample.channel == kAlphaSample) {
            component.channel = kAlpha;
        } else if (sample.channel == kStencilSample && hasDepth) {
            component.channel = kGreen;
            component.unit = UINT8_MAX;
        } else if (format.model == kModelYuv && sample.channel < kChannelOfYuv.size()) {
            component.channel = kChannelOfYuv[sample.channel];
            component.texel = sample.channel == 0 ? lumas++ : Component::kEveryTexel;
        } else if (sample.channel <= kBlue) {
            component.channel = static_cast<uint8_t>(sample.channel);
        }
    }
    return components;
}

/// A format, with the list that it points into.
struct MadeFormat {
    std::vector<Component> components;
    BlockFormat format;
};

} // namespace

const BlockFormat& plainFormatNamed(const std::string& name) {
    // These are targets too, and have faster decoders of their own.
    static const std::map<std::string, const BlockFormat*> builtIn = {
        {"R8G8B8A8_UNORM", &kRgba32Format},       {"R5G6B5_UNORM_PACK16", &kRgb565Format},
        {"B5G6R5_UNORM_PACK16", &kBgr565Format},  {"R4G4B4A4_UNORM_PACK16", &kRgba4444Format},
        {"R16G16B16A16_SFLOAT", &kRgba16fFormat}, {"R32G32B32A32_SFLOAT", &kRgba32fFormat}};
    if (const auto found = builtIn.find(name); found != builtIn.end())
        return *found->second;

    // Formats are told apart by their address, so each is made once and kept.
    static std::map<std::string, MadeFormat> made;
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    auto entry = made.find(name);
    if (entry == made.end()) {
        const VkFormat described = describeVkFormat(name);
        entry = made.emplace(name, MadeFormat{componentsOf(described)}).first;
        entry->second.format = plainFormat(entry->first, described.blockBytes, entry->second.components);
    }
    return entry->second.format;
}

} // namespace texscope
