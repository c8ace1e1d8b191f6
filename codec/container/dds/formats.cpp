#include "container/dds/header.h"

#include <fmt/core.h>

#include <algorithm>

namespace texscope::dds {
namespace {

/// Direct3D 9's numbers, which stand in the place of a FourCC.
constexpr auto kNumberedFormats = std::to_array<Named>({{20, "B8G8R8_UNORM"},
                                                        {21, "B8G8R8A8_UNORM"},
                                                        {22, "B8G8R8X8_UNORM"},
                                                        {23, "R5G6B5_UNORM_PACK16"},
                                                        {24, "X1R5G5B5_UNORM_PACK16"},
                                                        {25, "A1R5G5B5_UNORM_PACK16"},
                                                        {26, "A4R4G4B4_UNORM_PACK16"},
                                                        {28, "A8_UNORM"},
                                                        {31, "A2B10G10R10_UNORM_PACK32"},
                                                        {32, "R8G8B8A8_UNORM"},
                                                        {33, "R8G8B8X8_UNORM"},
                                                        {34, "R16G16_UNORM"},
                                                        {35, "A2R10G10B10_UNORM_PACK32"},
                                                        {36, "R16G16B16A16_UNORM"},
                                                        {50, "R8_UNORM"},
                                                        {81, "R16_UNORM"},
                                                        {110, "R16G16B16A16_SNORM"},
                                                        {111, "R16_SFLOAT"},
                                                        {112, "R16G16_SFLOAT"},
                                                        {113, "R16G16B16A16_SFLOAT"},
                                                        {114, "R32_SFLOAT"},
                                                        {115, "R32G32_SFLOAT"},
                                                        {116, "R32G32B32A32_SFLOAT"}});

constexpr std::array<std::array<std::string_view, 2>, 4> kPairFormats = {{{"RGBG", "R8G8B8G8_422_UNORM"},
                                                                          {"GRGB", "G8R8G8B8_422_UNORM"},
                                                                          {"YUY2", "G8B8G8R8_422_UNORM"},
                                                                          {"UYVY", "B8G8R8G8_422_UNORM"}}};

/// Crunch and ATI name a swizzle in the place of the bit count, and Doom 3 in the FourCC.
ChannelLayout layoutNamed(std::string_view letters) {
    if (letters == "CCxY")
        return {kNoSwizzle, ChannelCoding::CrunchYcc};
    if (letters == "xGxR")
        return {{kAlpha, kGreen, kZero, kOne}, ChannelCoding::NormalXy};
    if (letters == "xGBR" || letters == "RXGB")
        return {{kAlpha, kGreen, kBlue, kOne}};
    return letters == "AGBR" ? ChannelLayout{{kAlpha, kGreen, kBlue, kRed}} : ChannelLayout{};
}

NamedFormat formatOfFourCc(const PixelFormat& pixels) {
    const std::string letters = lettersOf(pixels.fourCc);
    std::string_view plain = nameIn(kNumberedFormats, pixels.fourCc, "");
    for (const auto& [fourCc, name] : kPairFormats)
        plain = fourCc == letters ? name : plain;
    if (!plain.empty())
        return {&plainFormatNamed(std::string(plain))};
    return {.format = formatWithFourCc(letters),
            .layout = layoutNamed(letters == "DXT5" ? lettersOf(pixels.bitCount) : letters)};
}

/// Empty unless the masks are runs of bits that lie apart, inside a texel of whole bytes.
std::string nameOfMasks(std::array<uint32_t, 4> masks, uint64_t bitCount, std::string_view type) {
    if (bitCount == 0 || bitCount > 32 || bitCount % 8 != 0)
        return {};
    std::vector<std::pair<char, unsigned>> runs;
    for (unsigned bit = 0; bit < 32; ++bit) {
        const auto hasBit = [bit](uint32_t mask) { return (mask >> bit & 1) != 0; };
        const char letter = "RGBAX"[std::ranges::find_if(masks, hasBit) - masks.begin()];
        if (std::ranges::count_if(masks, hasBit) > (bit < bitCount ? 1 : 0))
            return {};
        if (!runs.empty() && runs.back().first == letter)
            runs.back().second += bit < bitCount ? 1 : 0;
        else if (letter != 'X' && std::ranges::count(runs, letter, &std::pair<char, unsigned>::first) != 0)
            return {};
        else if (bit < bitCount)
            runs.emplace_back(letter, 1);
    }
    // A signed channel of one bit has no range.
    if (masks == std::array<uint32_t, 4>{} ||
        (type == "SNORM" && std::ranges::any_of(masks, std::has_single_bit<uint32_t>)))
        return {};
    const bool isPacked = std::ranges::any_of(runs, [&](const auto& run) { return run.second % 8 != 0; });
    if (isPacked)
        std::ranges::reverse(runs);
    std::string name;
    for (const auto& [letter, bits] : runs)
        name += fmt::format("{}{}", letter, bits);
    return fmt::format("{}_{}{}", name, type, isPacked ? fmt::format("_PACK{}", bitCount) : "");
}

} // namespace

std::string lettersOf(Located fourCc) {
    const auto letters = std::bit_cast<std::array<char, 4>>(fourCc.u32());
    return {letters.begin(), letters.end()};
}

NamedFormat formatOf(const PixelFormat& pixels) {
    if ((pixels.flags & kHasFourCc) != 0)
        return formatOfFourCc(pixels);
    std::array<uint32_t, 4> masks = pixels.masks;
    const bool isGrey = (pixels.flags & kIsLuminance) != 0;
    if (isGrey)
        masks[kGreen] = masks[kBlue] = 0;
    if ((pixels.flags & (kHasAlphaMask | kIsAlphaOnly | kIsSigned)) == 0)
        masks[kAlpha] = 0;
    const std::string name = nameOfMasks(masks, pixels.bitCount, (pixels.flags & kIsSigned) != 0 ? "SNORM" : "UNORM");
    if (name.empty() || (pixels.flags & (kHasColorMasks | kIsAlphaOnly | kIsLuminance | kIsSigned)) == 0)
        return {};
    return {.format = &plainFormatNamed(name), .layout = {isGrey ? Swizzle{kRed, kRed, kRed, kAlpha} : kNoSwizzle}};
}

NamedFormat formatOfDxgi(uint64_t number) {
    // A format without a type, or with only a part of one, is read as its nearest kin.
    constexpr std::array<std::array<uint8_t, 2>, 25> kKin = {
        {{1, 2},   {5, 6},   {9, 11},  {15, 16}, {19, 20}, {21, 20}, {22, 20}, {23, 24}, {27, 28},
         {33, 35}, {39, 41}, {44, 45}, {46, 45}, {47, 45}, {48, 49}, {53, 56}, {60, 61}, {70, 71},
         {73, 74}, {76, 77}, {79, 80}, {82, 83}, {90, 87}, {92, 88}, {94, 95}}};
    for (const auto& [vague, kin] : kKin)
        number = number == vague ? kin : number;
    const bool isTypelessAstcOrBc7 = number == 97 || (number >= 133 && number % 4 == 1);
    return formatNumbered(&FormatCodes::dxgi, isTypelessAstcOrBc7 ? number + 1 : number);
}

} // namespace texscope::dds
