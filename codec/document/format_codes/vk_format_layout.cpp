// Works out from a Vulkan format's name the descriptor that KTX2 demands for it (KTX 2.0, section 3.10.1). The same
// list of samples serves to check a file's descriptor, to write one, and to decode a plain format.
//
// A plain format's name lists its channels with their bits, and after them their numeric type, as in R5G6B5_UNORM. The
// channels are in the order of memory, unless _PACK says that they share a word. Then the first is in its top bits.

#include "core/assertion.h"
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
        sample.qualifiers = qualifiers;
        sample.lower = lower;
        sample.upper = upper;
    };
    constexpr uint32_t kOneInFixed5 = 1 << 5;
    // Negative limits are stored in two's complement.
    if (type.starts_with("SNORM"))
        set(kSignedSample, isCompressed ? ~(largest / 2) : 0 - largest / 2, largest / 2);
    else if (type.starts_with("UINT"))
        set(0, 0, 1);
    else if (type.starts_with("SINT"))
        set(kSignedSample, UINT32_MAX, 1);
    else if (type.starts_with("SFIXED5"))
        set(kSignedSample, 0 - kOneInFixed5, kOneInFixed5);
    else if (type.starts_with("SFLOAT"))
        set(kSignedSample | kFloatSample, kMinusOneAsFloat, kOneAsFloat);
    else if (type.starts_with("UFLOAT"))
        set(kFloatSample, 0, kOneAsFloat);
    else
        set(0, 0, largest);
}

/// The compressed formats whose names begin alike.
struct Family {
    std::string_view prefix;
    ColorModel model;
    uint32_t blockBytes;
    std::vector<uint32_t> channels; ///< They share the block equally.
};

void describeCompressed(VkFormat& format) {
    static const std::vector<Family> families = {
        {.prefix = "BC1_RGBA", .model = kModelBc1, .blockBytes = 8, .channels = {1}},
        {.prefix = "BC1", .model = kModelBc1, .blockBytes = 8, .channels = {0}},
        {.prefix = "BC2", .model = kModelBc2, .blockBytes = 16, .channels = {kAlphaSample, 0}},
        {.prefix = "BC3", .model = kModelBc3, .blockBytes = 16, .channels = {kAlphaSample, 0}},
        {.prefix = "BC4", .model = kModelBc4, .blockBytes = 8, .channels = {0}},
        {.prefix = "BC5", .model = kModelBc5, .blockBytes = 16, .channels = {0, 1}},
        {.prefix = "BC6H", .model = kModelBc6h, .blockBytes = 16, .channels = {0}},
        {.prefix = "BC7", .model = kModelBc7, .blockBytes = 16, .channels = {0}},
        {.prefix = "ETC2_R8G8B8A8", .model = kModelEtc2, .blockBytes = 16, .channels = {kAlphaSample, 2}},
        {.prefix = "ETC2", .model = kModelEtc2, .blockBytes = 8, .channels = {2}},
        {.prefix = "EAC_R11G11", .model = kModelEtc2, .blockBytes = 16, .channels = {0, 1}},
        {.prefix = "EAC", .model = kModelEtc2, .blockBytes = 8, .channels = {0}},
        {.prefix = "PVRTC1", .model = kModelPvrtc1, .blockBytes = 8, .channels = {0}},
        {.prefix = "PVRTC2", .model = kModelPvrtc2, .blockBytes = 8, .channels = {0}},
        {.prefix = "ASTC", .model = kModelAstc, .blockBytes = 16, .channels = {0}},
    };
    const std::string_view name = format.name;
    const auto found = std::ranges::find_if(families, [&](const Family& f) { return name.starts_with(f.prefix); });
    ASSERT(found != families.end());
    const Family& family = *found;
    format.model = family.model;
    format.blockBytes = family.blockBytes;
    format.blockSize = {has(name, "2BPP") ? 8U : 4U, 4, 1};
    if (family.model == kModelAstc) {
        // Such as "_4x3x3_UNORM_BLOCK_EXT".
        std::string_view rest = name.substr(family.prefix.size());
        for (size_t axis = 0; axis == 0 || rest[0] == 'x'; ++axis) {
            rest.remove_prefix(1);
            format.blockSize[axis] = takeNumber(rest);
        }
    }
    const std::string_view beforeBlock = name.substr(0, name.find("_BLOCK"));
    const std::string_view type = beforeBlock.substr(beforeBlock.rfind('_') + 1);
    const auto bits = static_cast<uint32_t>(size_t{family.blockBytes} * 8 / family.channels.size());
    for (const uint32_t channel : family.channels) {
        Sample sample{
            .firstBit = static_cast<uint32_t>(format.samples.size()) * bits, .bits = bits, .channel = channel};
        setRange(sample, type, UINT32_MAX, true);
        format.samples.push_back(sample);
    }
    // Punch-through alpha comes from the same bits as the colour.
    if (has(name, "A1_"))
        format.samples.push_back({.bits = bits, .channel = kAlphaSample, .upper = UINT32_MAX});
}

/// X is padding. So is the shared exponent E, which `describeSharedExponent` deals with.
uint32_t channelOfLetter(char letter, bool isYuv) {
    // Vulkan writes Y, Cb and Cr as G, B and R.
    const std::string_view colors = isYuv ? "GBR" : "RGB";
    if (const size_t color = colors.find(letter); color != std::string_view::npos)
        return static_cast<uint32_t>(color);
    switch (letter) {
    case 'S':
        return kStencilSample;
    case 'D':
        return kDepthSample;
    case 'A':
        return kAlphaSample;
    default:
        return kPaddingChannel;
    }
}

/// As "S8" does, and "SNORM" does not.
bool startsWithChannel(std::string_view text) {
    return text.size() > 1 && has("RGBADSXE", text.substr(0, 1)) && text[1] >= '0' && text[1] <= '9';
}

/// The letters with their widths, in the order of the name. Each takes the numeric type that comes next.
std::vector<Sample> componentsOf(std::string_view name, bool isYuv) {
    std::vector<Sample> components;
    size_t firstUntyped = 0;
    std::string_view rest = name;
    while (!rest.empty()) {
        while (startsWithChannel(rest)) {
            const uint32_t channel = channelOfLetter(rest[0], isYuv);
            rest.remove_prefix(1);
            components.push_back({.bits = takeNumber(rest), .channel = channel});
        }
        const bool isType = rest.starts_with('U') || rest.starts_with('S');
        for (; isType && firstUntyped < components.size(); ++firstUntyped) {
            Sample& component = components[firstUntyped];
            const uint32_t largest = UINT32_MAX >> (32 - std::min(component.bits, 32U));
            setRange(component, rest, largest, false);
        }
        const size_t underscore = rest.find('_');
        rest.remove_prefix(underscore != std::string_view::npos ? underscore + 1 : rest.size());
    }
    return components;
}

/// Each mantissa is followed by the exponent that all three share. The limits are those of the example for E5B9G9R9 in
/// the Khronos Data Format Specification 1.4, "Example format descriptors".
void describeSharedExponent(VkFormat& format) {
    constexpr uint32_t kMantissaBits = 9;
    constexpr uint32_t kMantissaOfOne = 8448;
    constexpr uint32_t kExponentBias = 15;
    constexpr uint32_t kLargestExponent = 31;
    format.samples.clear();
    for (uint32_t channel = 0; channel < 3; ++channel) {
        format.samples.push_back(
            {.firstBit = kMantissaBits * channel, .bits = kMantissaBits, .channel = channel, .upper = kMantissaOfOne});
        format.samples.push_back({.firstBit = 3 * kMantissaBits,
                                  .bits = 5,
                                  .channel = channel,
                                  .qualifiers = kExponentSample,
                                  .lower = kExponentBias,
                                  .upper = kLargestExponent});
    }
}

void describePlain(VkFormat& format) {
    const std::string_view name = format.name;
    if (has(name, "_422")) {
        format.model = kModelYuv;
        format.blockSize[0] = 2;
    }
    std::vector<Sample> components = componentsOf(name, format.model == kModelYuv);
    // One packed word is named from its top bits down, and so is D24 with its stencil (KTX 2.0, section 3.2.1).
    const bool isOneWord = has(name, "_PACK") || name.starts_with("D24");
    // So is each of several, as in R10X6G10X6_UNORM_2PACK16, where a word is a channel and its padding.
    const bool isSeveralWords = !isOneWord && has(name, "PACK16");
    if (isOneWord)
        std::ranges::reverse(components);
    for (size_t i = 0; isSeveralWords && i + 1 < components.size(); i += 2)
        std::swap(components[i], components[i + 1]);
    uint32_t bits = 0;
    for (Sample& component : components) {
        component.firstBit = bits;
        bits += component.bits;
        if (component.channel != kPaddingChannel)
            format.samples.push_back(component);
    }
    format.blockBytes = format.isDepthOrStencil() ? std::bit_ceil(bits / 8) : bits / 8;
    if (isOneWord)
        format.typeSize = format.blockBytes;
    else
        format.typeSize = isSeveralWords ? 2 : components[0].bits / 8;
    if (name.starts_with("E5"))
        describeSharedExponent(format);
}

} // namespace

bool VkFormat::isDepthOrStencil() const {
    return !isCompressed() && std::ranges::any_of(samples, [](const Sample& s) {
        return s.channel == kDepthSample || s.channel == kStencilSample;
    });
}

bool VkFormat::hasSharedExponent() const {
    return std::ranges::any_of(samples, [](const Sample& s) { return (s.qualifiers & kExponentSample) != 0; });
}

VkFormat describeVkFormat(std::string name) {
    VkFormat format{.name = std::move(name)};
    // KTX 2.0, section 3.2.
    format.isProhibited = has(format.name, "SCALED") || has(format.name, "PLANE");
    format.isSrgb = has(format.name, "SRGB");
    if (has(format.name, "_BLOCK"))
        describeCompressed(format);
    else if (!format.isProhibited)
        describePlain(format);
    return format;
}

} // namespace texscope
