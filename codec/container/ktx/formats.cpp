#include "container/ktx/ktx.h"
#include "document/reading/field_reader.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope {
namespace {

struct Channels {
    uint32_t format;
    std::string_view letters;
    bool isInteger = false;
    bool isGrey = false;
};

constexpr auto kChannels = std::to_array<Channels>({{0x1901, "S", true},
                                                    {0x1902, "D"},
                                                    {0x1903, "R"},
                                                    {0x1904, "G"},
                                                    {0x1905, "B"},
                                                    {0x1906, "A"},
                                                    {0x1907, "RGB"},
                                                    {0x1908, "RGBA"},
                                                    {0x1909, "R", false, true},
                                                    {0x190A, "RA", false, true},
                                                    {0x80E0, "BGR"},
                                                    {0x80E1, "BGRA"},
                                                    {0x8227, "RG"},
                                                    {0x8228, "RG", true},
                                                    {0x84F9, "DS"},
                                                    {0x8C40, "RGB"},
                                                    {0x8C42, "RGBA"},
                                                    {0x8D94, "R", true},
                                                    {0x8D98, "RGB", true},
                                                    {0x8D99, "RGBA", true},
                                                    {0x8D9A, "BGR", true},
                                                    {0x8D9B, "BGRA", true}});

struct Type {
    uint32_t type;
    uint32_t bytes;
    char kind;                       ///< Unsigned, Signed or Float.
    std::array<uint8_t, 4> packed{}; ///< The bits of each channel of a packed word.
    bool startsLow = false;
};

constexpr auto kTypes = std::to_array<Type>({{0x1400, 1, 'S'},
                                             {0x1401, 1, 'U'},
                                             {0x1402, 2, 'S'},
                                             {0x1403, 2, 'U'},
                                             {0x1404, 4, 'S'},
                                             {0x1405, 4, 'U'},
                                             {0x1406, 4, 'F'},
                                             {0x140B, 2, 'F'},
                                             {0x8D61, 2, 'F'},
                                             {0x8032, 1, 'U', {3, 3, 2}},
                                             {0x8362, 1, 'U', {3, 3, 2}, true},
                                             {0x8363, 2, 'U', {5, 6, 5}},
                                             {0x8364, 2, 'U', {5, 6, 5}, true},
                                             {0x8033, 2, 'U', {4, 4, 4, 4}},
                                             {0x8365, 2, 'U', {4, 4, 4, 4}, true},
                                             {0x8034, 2, 'U', {5, 5, 5, 1}},
                                             {0x8366, 2, 'U', {5, 5, 5, 1}, true},
                                             {0x8035, 4, 'U', {8, 8, 8, 8}},
                                             {0x8367, 4, 'U', {8, 8, 8, 8}, true},
                                             {0x8036, 4, 'U', {10, 10, 10, 2}},
                                             {0x8368, 4, 'U', {10, 10, 10, 2}, true}});

/// Types of four bytes that settle the channels too.
constexpr auto kWholeTypes = std::to_array<Named>({{0x8C3B, "B10G11R11_UFLOAT_PACK32"},
                                                   {0x8C3E, "E5B9G9R9_UFLOAT_PACK32"},
                                                   {0x84FA, "D24_UNORM_S8_UINT"},
                                                   {0x8DAD, "D32_SFLOAT_S8_UINT"}});

/// Empty if the two do not go together.
std::string nameOf(const Channels& channels, const Type& type) {
    const bool isPacked = type.packed[0] != 0;
    if (channels.letters == "DS" || (isPacked && channels.letters.size() != (type.packed[3] != 0 ? 4 : 3)))
        return {};
    std::string name;
    for (size_t i = 0; i < channels.letters.size(); ++i)
        name.insert(type.startsLow ? 0 : name.size(),
                    fmt::format("{}{}", channels.letters[i], isPacked ? type.packed[i] : 8 * type.bytes));
    return fmt::format("{}_{}{}", name,
                       type.kind == 'F' ? "SFLOAT"
                                        : fmt::format("{}{}", type.kind, channels.isInteger ? "INT" : "NORM"),
                       isPacked ? fmt::format("_PACK{}", 8 * type.bytes) : "");
}

} // namespace

GlFormat formatOfGl(uint64_t type, uint64_t format, uint64_t internalFormat) {
    if (type == 0) {
        const NamedFormat named = formatNumbered(&FormatCodes::gl, internalFormat);
        return {named.format != nullptr && named.format->isCompressed() ? named : NamedFormat{}};
    }
    if (const std::string_view whole = nameIn(kWholeTypes, type, ""); !whole.empty())
        return {{&plainFormatNamed(std::string(whole))}, 4};
    const auto* channels = std::ranges::find(kChannels, format, &Channels::format);
    const auto* word = std::ranges::find(kTypes, type, &Type::type);
    const std::string name = channels != kChannels.end() && word != kTypes.end() ? nameOf(*channels, *word) : "";
    if (name.empty())
        return {};
    const bool isSrgb =
        (internalFormat >= 0x8C40 && internalFormat <= 0x8C47) || internalFormat == 0x8FBD || internalFormat == 0x8FBE;
    return {
        {&plainFormatNamed(name), isSrgb, isSrgb, {channels->isGrey ? Swizzle{kRed, kRed, kRed, kAlpha} : kNoSwizzle}},
        word->bytes};
}

} // namespace texscope
