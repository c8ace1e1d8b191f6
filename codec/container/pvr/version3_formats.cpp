// The Pixel Format field of version 3 (PVR File Format Specification, "Header Format"). If its high four bytes are
// zero it is a number from a list. Otherwise its low bytes are letters that name up to four channels, and its high
// bytes are their widths in bits.

#include "blocks/astc/library.h"
#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/bc/bc6h.h"
#include "blocks/bc/bc7.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"
#include "blocks/pvrtc/pvrtc.h"
#include "blocks/signed/signed_channels.h"
#include "blocks/uncompressed/uncompressed.h"
#include "blocks/uncompressed/video.h"
#include "container/pvr/pixel_format.h"
#include "core/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::pvr {
namespace {

/// The first four repeat for bytes, shorts and integers as channel types 0 to 11. The two floats follow.
enum class Numbers : uint8_t { UnsignedNormal, SignedNormal, Unsigned, Signed, SignedFloat, UnsignedFloat };

std::optional<Numbers> numbersOf(uint64_t channelType) {
    constexpr uint64_t kSignedFloatType = 12;
    if (channelType < kSignedFloatType)
        return static_cast<Numbers>(channelType % 4);
    if (channelType > kSignedFloatType + 1)
        return std::nullopt;
    return channelType == kSignedFloatType ? Numbers::SignedFloat : Numbers::UnsignedFloat;
}

bool isSigned(Numbers numbers) {
    return numbers == Numbers::SignedNormal || numbers == Numbers::Signed || numbers == Numbers::SignedFloat;
}

bool isFloat(Numbers numbers) {
    return numbers == Numbers::SignedFloat || numbers == Numbers::UnsignedFloat;
}

struct Listed {
    uint64_t number;
    const BlockFormat* format;
    const BlockFormat* signedFormat = nullptr;
    AlphaMode alphaMode = AlphaMode::Straight;
    std::string_view label{};
};

constexpr auto kListed = std::to_array<Listed>({
    {.number = 0, .format = &kPvrtc1Rgb2BitFormat},
    {.number = 1, .format = &kPvrtc1Rgba2BitFormat},
    {.number = 2, .format = &kPvrtc1RgbFormat},
    {.number = 3, .format = &kPvrtc1RgbaFormat},
    {.number = 4, .format = &kPvrtc2Rgba2BitFormat},
    {.number = 5, .format = &kPvrtc2RgbaFormat},
    {.number = 6, .format = &kEtc1Format},
    {.number = 7, .format = &kBc1RgbaFormat},
    {.number = 8, .format = &kBc2Format, .alphaMode = AlphaMode::Premultiplied},
    {.number = 9, .format = &kBc2Format},
    {.number = 10, .format = &kBc3Format, .alphaMode = AlphaMode::Premultiplied},
    {.number = 11, .format = &kBc3Format},
    {.number = 12, .format = &kBc4Format, .signedFormat = &kBc4SignedFormat},
    {.number = 13, .format = &kBc5Format, .signedFormat = &kBc5SignedFormat},
    {.number = 14, .format = &kBc6hFormat, .signedFormat = &kBc6hSignedFormat},
    {.number = 15, .format = &kBc7Format},
    {.number = 16, .format = &kUyvyFormat},
    {.number = 17, .format = &kYuy2Format},
    {.number = 22, .format = &kEtc2RgbFormat},
    {.number = 23, .format = &kEtc2RgbaFormat},
    {.number = 24, .format = &kEtc2PunchThroughFormat},
    {.number = 25, .format = &kEacR11Format, .signedFormat = &kEacR11SignedFormat},
    {.number = 26, .format = &kEacRg11Format, .signedFormat = &kEacRg11SignedFormat},
    // A GPU holds these two as RGBA. It is a shader that scales the colour by the fourth byte.
    {.number = 53, .format = &kRgba32Format, .alphaMode = AlphaMode::Custom, .label = "RGBM, as stored"},
    {.number = 54, .format = &kRgba32Format, .alphaMode = AlphaMode::Custom, .label = "RGBD, as stored"},
});

constexpr auto kListedPlain =
    std::to_array<Named>({{19, "E5B9G9R9_UFLOAT_PACK32"}, {20, "R8G8B8G8_422_UNORM"}, {21, "G8R8G8B8_422_UNORM"}});

constexpr auto kUndecoded = std::to_array<Named>({{18, "Black and white at 1 bit"},
                                                  {51, "Basis Universal ETC1S inside PVR"},
                                                  {52, "Basis Universal UASTC inside PVR"},
                                                  {55, "PVRTC1 HDR at 6 bits"},
                                                  {56, "PVRTC1 HDR at 8 bits"},
                                                  {57, "PVRTC2 HDR at 6 bits"},
                                                  {58, "PVRTC2 HDR at 8 bits"}});

/// ASTC's block sizes follow in their usual order.
constexpr uint64_t kFirstAstc = 27;

PixelFormat listedFormat(uint64_t number, Numbers numbers) {
    if (const auto* row = std::ranges::find(kListed, number, &Listed::number); row != kListed.end()) {
        const BlockFormat* format = isSigned(numbers) && row->signedFormat != nullptr ? row->signedFormat : row->format;
        return {.named = {format}, .label = std::string(row->label), .alphaMode = row->alphaMode};
    }
    if (number >= kFirstAstc && number < kFirstAstc + astc::kBlockSizes.size())
        return {{&astc::formatOf(number - kFirstAstc, isFloat(numbers) ? astc::Profile::Hdr : astc::Profile::Ldr)}};
    if (const std::string_view plain = nameIn(kListedPlain, number, ""); !plain.empty())
        return {{&plainFormatNamed(std::string(plain))}};
    const std::string_view known = nameIn(kUndecoded, number, "");
    return {.label = known.empty() ? fmt::format("PVR pixel format {}", number) : std::string(known)};
}

struct Channel {
    char letter;
    uint32_t bits;
};

std::vector<Channel> channelsOf(uint64_t pixelFormat) {
    std::vector<Channel> channels;
    for (unsigned i = 0; i < 4; ++i) {
        const Channel channel{static_cast<char>(bitsOf(pixelFormat, 8 * i, 8)), bitsOf(pixelFormat, 32 + 8 * i, 8)};
        if (channel.bits != 0)
            channels.push_back(channel);
    }
    return channels;
}

/// Such as "r5g6b5".
std::string spellingOf(std::span<const Channel> channels) {
    std::string spelling;
    for (const Channel& channel : channels)
        spelling += fmt::format("{}{}", channel.letter, channel.bits);
    return spelling;
}

/// Depth, stencil and small floats, which GPUs have in one layout each. Empty for any other channels.
std::string_view fixedLayoutOf(std::string_view spelling, Numbers numbers) {
    if (isFloat(numbers) && (spelling == "b10g11r11" || spelling == "r11g11b10"))
        return "B10G11R11_UFLOAT_PACK32";
    if (isFloat(numbers))
        return spelling == "d32" ? "D32_SFLOAT" : "";
    if (spelling == "d16")
        return "D16_UNORM";
    if (spelling == "d24s8")
        return "D24_UNORM_S8_UINT";
    return spelling == "s8" ? "S8_UINT" : "";
}

/// The channels with their widths as Vulkan writes them, with luminance and intensity in red. Empty if a letter is not
/// known, or two mean the same channel.
std::string vulkanLettersOf(std::span<const Channel> channels) {
    constexpr std::string_view kKnown = "rgbalix";
    constexpr std::string_view kMeaning = "RGBARRX";
    std::string letters;
    for (const Channel& channel : channels) {
        const size_t known = kKnown.find(channel.letter);
        if (known == std::string_view::npos)
            return {};
        if (channel.letter != 'x' && letters.find(kMeaning[known]) != std::string::npos)
            return {};
        letters += fmt::format("{}{}", kMeaning[known], channel.bits);
    }
    return letters.find_first_of("RGBA") != std::string::npos ? letters : "";
}

/// Channels of whole words follow each other in the order of their letters. Any others share one word, with the first
/// letter in its top bits. Vulkan's names mean the same. Empty if the channels fit neither way.
std::string vulkanNameOf(std::span<const Channel> channels, Numbers numbers) {
    constexpr std::array<std::string_view, 6> kSuffixes = {"UNORM", "SNORM", "UINT", "SINT", "SFLOAT", "SFLOAT"};
    const auto isWord = [](uint32_t bits) { return bits == 8 || bits == 16 || bits == 32; };
    const std::string letters = vulkanLettersOf(channels);
    if (letters.empty())
        return {};
    uint32_t total = 0;
    uint32_t narrowest = UINT32_MAX;
    for (const Channel& channel : channels) {
        total += channel.bits;
        narrowest = std::min(narrowest, channel.bits);
    }
    const std::string name = fmt::format("{}_{}", letters, kSuffixes[static_cast<size_t>(numbers)]);
    if (isWord(narrowest) && total == narrowest * channels.size())
        return isFloat(numbers) && narrowest == 8 ? "" : name;
    // A signed channel of one bit has no positive value.
    if (!isWord(total) || isFloat(numbers) || (isSigned(numbers) && narrowest == 1))
        return {};
    return fmt::format("{}_PACK{}", name, total);
}

/// As in OpenGL, luminance goes to the three colours, and intensity to alpha as well.
Swizzle swizzleOf(std::string_view spelling) {
    const auto has = [&](char letter) { return spelling.find(letter) != std::string_view::npos; };
    if (has('g') || has('b') || !(has('l') || has('i')))
        return kNoSwizzle;
    return has('i') && !has('a') ? Swizzle{kRed, kRed, kRed, kRed} : Swizzle{kRed, kRed, kRed, kAlpha};
}

PixelFormat spelledFormat(uint64_t pixelFormat, Numbers numbers) {
    const std::vector<Channel> channels = channelsOf(pixelFormat);
    const std::string spelling = spellingOf(channels);
    std::string name(fixedLayoutOf(spelling, numbers));
    if (name.empty())
        name = vulkanNameOf(channels, numbers);
    if (name.empty())
        return {.label = fmt::format("PVR pixel format {}", printable(spelling))};
    return {{.format = &plainFormatNamed(name), .layout = {swizzleOf(spelling)}}};
}

} // namespace

PixelFormat formatOfVersion3(uint64_t pixelFormat, uint64_t channelType) {
    const std::optional<Numbers> numbers = numbersOf(channelType);
    if (!numbers)
        return {.label = fmt::format("PVR channel type {}", channelType)};
    return pixelFormat >> 32 == 0 ? listedFormat(pixelFormat, *numbers) : spelledFormat(pixelFormat, *numbers);
}

} // namespace texscope::pvr
