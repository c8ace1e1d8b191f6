#include "document/format_codes/vk_format.h"

#include <algorithm>
#include <bit>
#include <charconv>

namespace texscope {
namespace {

constexpr uint32_t kOneAsFloat = 0x3F800000;
constexpr uint32_t kMinusOneAsFloat = 0xBF800000;
constexpr uint32_t kPaddingChannel = 255;

bool has(std::string_view name, std::string_view part) {
    return name.find(part) != std::string_view::npos;
}

/// Takes the digits at the front of `text`.
uint32_t takeNumber(std::string_view& text) {
    uint32_t number = 0;
    text.remove_prefix(
        static_cast<size_t>(std::from_chars(text.data(), text.data() + text.size(), number).ptr - text.data()));
    return number;
}

/// `type` begins with the numeric type. `largest` is the greatest unsigned value.
void setRange(Sample& sample, std::string_view type, uint32_t largest, bool isCompressed) {
    const auto set = [&](uint32_t qualifiers, uint32_t lower, uint32_t upper) {
        sample = {sample.firstBit, sample.bits, sample.channel, qualifiers, lower, upper};
    };
    if (type.starts_with("SNORM"))
        set(kSignedSample, isCompressed ? ~(largest / 2) : 0 - largest / 2, largest / 2);
    else if (type.starts_with("UINT"))
        set(0, 0, 1);
    else if (type.starts_with("SINT"))
        set(kSignedSample, UINT32_MAX, 1);
    else if (type.starts_with("SFIXED5"))
        set(kSignedSample, 0U - 32, 32);
    else if (type.starts_with("SFLOAT"))
        set(kSignedSample | kFloatSample, kMinusOneAsFloat, kOneAsFloat);
    else if (type.starts_with("UFLOAT"))
        set(kFloatSample, 0, kOneAsFloat);
    else
        set(0, 0, largest);
}

struct Family {
    std::string_view prefix;
    ColorModel model;
    uint32_t blockBytes;
    std::vector<uint32_t> channels; ///< They share the block equally.
};

void describeCompressed(VkFormat& format) {
    static const std::vector<Family> families = {{"BC1_RGBA", kModelBc1, 8, {1}},
                                                 {"BC1", kModelBc1, 8, {0}},
                                                 {"BC2", kModelBc2, 16, {kAlphaSample, 0}},
                                                 {"BC3", kModelBc3, 16, {kAlphaSample, 0}},
                                                 {"BC4", kModelBc4, 8, {0}},
                                                 {"BC5", kModelBc5, 16, {0, 1}},
                                                 {"BC6H", kModelBc6h, 16, {0}},
                                                 {"BC7", kModelBc7, 16, {0}},
                                                 {"ETC2_R8G8B8A8", kModelEtc2, 16, {kAlphaSample, 2}},
                                                 {"ETC2", kModelEtc2, 8, {2}},
                                                 {"EAC_R11G11", kModelEtc2, 16, {0, 1}},
                                                 {"EAC", kModelEtc2, 8, {0}},
                                                 {"PVRTC1", kModelPvrtc1, 8, {0}},
                                                 {"PVRTC2", kModelPvrtc2, 8, {0}},
                                                 {"ASTC", kModelAstc, 16, {0}}};
    const std::string_view name = format.name;
    const Family& family = *std::ranges::find_if(families, [&](const Family& f) { return name.starts_with(f.prefix); });
    format.model = family.model;
    format.blockBytes = family.blockBytes;
    format.blockSize = {has(name, "2BPP") ? 8U : 4U, 4, 1};
    if (family.model == kModelAstc) {
        std::string_view rest = name.substr(family.prefix.size());
        for (size_t axis = 0; axis == 0 || rest[0] == 'x'; ++axis) {
            rest.remove_prefix(1);
            format.blockSize[axis] = takeNumber(rest);
        }
    }
    const std::string_view beforeBlock = name.substr(0, name.find("_BLOCK"));
    const auto bits = static_cast<uint32_t>(size_t{family.blockBytes} * 8 / family.channels.size());
    for (const uint32_t channel : family.channels) {
        Sample sample{static_cast<uint32_t>(format.samples.size()) * bits, bits, channel};
        setRange(sample, beforeBlock.substr(beforeBlock.rfind('_') + 1), UINT32_MAX, true);
        format.samples.push_back(sample);
    }
    // Punch-through alpha comes from the same bits as the colour.
    if (has(name, "A1_"))
        format.samples.push_back({0, bits, kAlphaSample, 0, 0, UINT32_MAX});
}

/// The letters with their widths, in the order of the name. Each takes the numeric type that comes next.
std::vector<Sample> componentsOf(std::string_view name, bool isYuv) {
    std::vector<Sample> components;
    size_t typed = 0;
    for (std::string_view rest = name; !rest.empty();
         rest.remove_prefix(std::min(rest.find('_'), rest.size() - 1) + 1)) {
        while (rest.size() > 1 && has("RGBADSXE", rest.substr(0, 1)) && rest[1] >= '0' && rest[1] <= '9') {
            const size_t color = std::string_view(isYuv ? "GBR" : "RGB").find(rest[0]);
            const size_t other = std::string_view("SDA").find(rest[0]);
            const size_t channel = color < 3 ? color : other < 3 ? kStencilSample + other : kPaddingChannel;
            rest.remove_prefix(1);
            components.push_back({0, takeNumber(rest), static_cast<uint32_t>(channel)});
        }
        for (; typed < components.size() && (rest[0] == 'U' || rest[0] == 'S'); ++typed)
            setRange(components[typed], rest, UINT32_MAX >> (32 - std::min(components[typed].bits, 32U)), false);
    }
    return components;
}

void describePlain(VkFormat& format) {
    const std::string_view name = format.name;
    if (has(name, "_422")) {
        format.model = kModelYuv;
        format.blockSize[0] = 2;
    }
    std::vector<Sample> components = componentsOf(name, format.model == kModelYuv);
    // One packed word is named from its top bits down. So is each of several, and so is D24 with its stencil.
    const bool isOneWord = has(name, "_PACK") || name.starts_with("D24");
    if (isOneWord)
        std::ranges::reverse(components);
    for (size_t i = 0; !isOneWord && has(name, "PACK16") && i + 1 < components.size(); i += 2)
        std::swap(components[i], components[i + 1]);
    uint32_t bits = 0;
    for (Sample& component : components) {
        component.firstBit = std::exchange(bits, bits + component.bits);
        if (component.channel != kPaddingChannel)
            format.samples.push_back(component);
    }
    format.blockBytes = format.isDepthOrStencil() ? std::bit_ceil(bits / 8) : bits / 8;
    format.typeSize = isOneWord ? format.blockBytes : has(name, "PACK16") ? 2 : components[0].bits / 8;
    // Each mantissa is followed by the exponent that all three share.
    if (name.starts_with("E5")) {
        format.samples.clear();
        for (uint32_t c = 0; c < 3; ++c)
            format.samples.insert(format.samples.end(),
                                  {{9 * c, 9, c, 0, 0, 8448}, {27, 5, c, kExponentSample, 15, 31}});
    }
}

} // namespace

bool VkFormat::isDepthOrStencil() const {
    return !isCompressed() && std::ranges::any_of(samples, [](const Sample& s) {
        return s.channel == kDepthSample || s.channel == kStencilSample;
    });
}

VkFormat describeVkFormat(std::string name) {
    VkFormat format{.name = std::move(name)};
    format.isProhibited = has(format.name, "SCALED") || has(format.name, "PLANE");
    format.isSrgb = has(format.name, "SRGB");
    if (has(format.name, "_BLOCK"))
        describeCompressed(format);
    else if (!format.isProhibited)
        describePlain(format);
    return format;
}

} // namespace texscope
