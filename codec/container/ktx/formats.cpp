// What glFormat and glType say of uncompressed texels. The two are turned into a format's name in Vulkan's manner, from
// which `plainFormatNamed` makes the decoder.

#include "container/ktx/gl_numbers.h"
#include "container/ktx/ktx.h"
#include "document/reading/field_reader.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

using namespace ktx;

struct Channels {
    uint32_t format;
    std::string_view letters;
    bool isInteger = false;
    bool isGrey = false;
};

constexpr auto kChannels = std::to_array<Channels>({
    {.format = kGlStencil, .letters = "S", .isInteger = true},
    {.format = kGlDepth, .letters = "D"},
    {.format = kGlRed, .letters = "R"},
    {.format = kGlGreen, .letters = "G"},
    {.format = kGlBlue, .letters = "B"},
    {.format = kGlAlpha, .letters = "A"},
    {.format = kGlRgb, .letters = "RGB"},
    {.format = kGlRgba, .letters = "RGBA"},
    {.format = kGlLuminance, .letters = "R", .isGrey = true},
    {.format = kGlLuminanceAlpha, .letters = "RA", .isGrey = true},
    {.format = kGlBgr, .letters = "BGR"},
    {.format = kGlBgra, .letters = "BGRA"},
    {.format = kGlRg, .letters = "RG"},
    {.format = kGlRgInteger, .letters = "RG", .isInteger = true},
    {.format = kGlDepthStencil, .letters = "DS"},
    {.format = kGlSrgb, .letters = "RGB"},
    {.format = kGlSrgbAlpha, .letters = "RGBA"},
    {.format = kGlRedInteger, .letters = "R", .isInteger = true},
    {.format = kGlRgbInteger, .letters = "RGB", .isInteger = true},
    {.format = kGlRgbaInteger, .letters = "RGBA", .isInteger = true},
    {.format = kGlBgrInteger, .letters = "BGR", .isInteger = true},
    {.format = kGlBgraInteger, .letters = "BGRA", .isInteger = true},
});

enum class Number : uint8_t { Unsigned, Signed, Float };

struct Type {
    GlType type;
    uint32_t bytes;
    Number kind;
    std::array<uint8_t, 4> packed{}; ///< The bits of each channel of a packed word.
    bool startsLow = false;          ///< The first channel is in the lowest bits of that word.
};

constexpr auto kTypes = std::to_array<Type>({
    {.type = kGlByte, .bytes = 1, .kind = Number::Signed},
    {.type = kGlUnsignedByte, .bytes = 1, .kind = Number::Unsigned},
    {.type = kGlShort, .bytes = 2, .kind = Number::Signed},
    {.type = kGlUnsignedShort, .bytes = 2, .kind = Number::Unsigned},
    {.type = kGlInt, .bytes = 4, .kind = Number::Signed},
    {.type = kGlUnsignedInt, .bytes = 4, .kind = Number::Unsigned},
    {.type = kGlFloat, .bytes = 4, .kind = Number::Float},
    {.type = kGlHalfFloat, .bytes = 2, .kind = Number::Float},
    {.type = kGlHalfFloatOes, .bytes = 2, .kind = Number::Float},
    {.type = kGl332, .bytes = 1, .kind = Number::Unsigned, .packed = {3, 3, 2}},
    {.type = kGl233Reversed, .bytes = 1, .kind = Number::Unsigned, .packed = {3, 3, 2}, .startsLow = true},
    {.type = kGl565, .bytes = 2, .kind = Number::Unsigned, .packed = {5, 6, 5}},
    {.type = kGl565Reversed, .bytes = 2, .kind = Number::Unsigned, .packed = {5, 6, 5}, .startsLow = true},
    {.type = kGl4444, .bytes = 2, .kind = Number::Unsigned, .packed = {4, 4, 4, 4}},
    {.type = kGl4444Reversed, .bytes = 2, .kind = Number::Unsigned, .packed = {4, 4, 4, 4}, .startsLow = true},
    {.type = kGl5551, .bytes = 2, .kind = Number::Unsigned, .packed = {5, 5, 5, 1}},
    {.type = kGl1555Reversed, .bytes = 2, .kind = Number::Unsigned, .packed = {5, 5, 5, 1}, .startsLow = true},
    {.type = kGl8888, .bytes = 4, .kind = Number::Unsigned, .packed = {8, 8, 8, 8}},
    {.type = kGl8888Reversed, .bytes = 4, .kind = Number::Unsigned, .packed = {8, 8, 8, 8}, .startsLow = true},
    {.type = kGl1010102, .bytes = 4, .kind = Number::Unsigned, .packed = {10, 10, 10, 2}},
    {.type = kGl2101010Reversed, .bytes = 4, .kind = Number::Unsigned, .packed = {10, 10, 10, 2}, .startsLow = true},
});

/// Types of four bytes that settle the channels too.
constexpr auto kWholeTypes = std::to_array<Named>({{kGl101111FloatReversed, "B10G11R11_UFLOAT_PACK32"},
                                                   {kGl5999Reversed, "E5B9G9R9_UFLOAT_PACK32"},
                                                   {kGlDepth24Stencil8, "D24_UNORM_S8_UINT"},
                                                   {kGlDepthFloatStencil8, "D32_SFLOAT_S8_UINT"}});

std::string_view numericTypeOf(const Channels& channels, const Type& type) {
    if (type.kind == Number::Float)
        return "SFLOAT";
    if (type.kind == Number::Signed)
        return channels.isInteger ? "SINT" : "SNORM";
    return channels.isInteger ? "UINT" : "UNORM";
}

/// Empty if the two do not go together.
std::string nameOf(const Channels& channels, const Type& type) {
    const bool isPacked = type.packed[0] != 0;
    const size_t packedChannels = type.packed[3] != 0 ? 4 : 3;
    if (channels.format == kGlDepthStencil || (isPacked && channels.letters.size() != packedChannels))
        return {};
    std::string name;
    for (size_t i = 0; i < channels.letters.size(); ++i) {
        const std::string channel =
            fmt::format("{}{}", channels.letters[i], isPacked ? type.packed[i] : 8 * type.bytes);
        // Vulkan names a packed word from its top down.
        name.insert(type.startsLow ? 0 : name.size(), channel);
    }
    name += fmt::format("_{}", numericTypeOf(channels, type));
    return isPacked ? fmt::format("{}_PACK{}", name, 8 * type.bytes) : name;
}

bool isSrgbInternalFormat(uint64_t internalFormat) {
    // The run from GL_SRGB on has colour and luminance, each with and without alpha and a size.
    constexpr uint64_t kSrgbLuminance8 = 0x8C47;
    return (internalFormat >= kGlSrgb && internalFormat <= kSrgbLuminance8) ||
           std::ranges::count(kSrgbBytes.internalByChannels, internalFormat) != 0;
}

} // namespace

GlFormat formatOfGl(uint64_t type, uint64_t format, uint64_t internalFormat) {
    if (type == 0) {
        const NamedFormat named = formatWithNumber(Api::OpenGl, internalFormat);
        return {named.format != nullptr && named.format->isCompressed() ? named : NamedFormat{}};
    }
    if (const std::string_view whole = nameIn(kWholeTypes, type, ""); !whole.empty())
        return {.named = {&plainFormatNamed(std::string(whole))}, .wordBytes = 4};
    const auto* channels = std::ranges::find(kChannels, format, &Channels::format);
    const auto* word = std::ranges::find(kTypes, type, &Type::type);
    const std::string name = channels != kChannels.end() && word != kTypes.end() ? nameOf(*channels, *word) : "";
    if (name.empty())
        return {};
    const bool isSrgb = isSrgbInternalFormat(internalFormat);
    return {.named = {.format = &plainFormatNamed(name),
                      .isSrgb = isSrgb,
                      .statesTransfer = isSrgb,
                      .layout = channels->isGrey ? kLuminanceLayout : ChannelLayout{}},
            .wordBytes = word->bytes};
}

} // namespace texscope
