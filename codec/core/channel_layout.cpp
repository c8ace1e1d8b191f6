#include "core/channel_layout.h"

#include <algorithm>
#include <cmath>

namespace texscope {
namespace {

constexpr std::string_view kLetters = "rgba01";
/// The chroma of grey, which 565 holds exactly.
constexpr std::array kCrunchGrey = {123, 125};

uint8_t rounded(double value) {
    return clampToByte(static_cast<int>(std::lround(value)));
}

Rgba withZ(Rgba texel) {
    const double x = texel[kRed] / 127.5 - 1;
    const double y = texel[kGreen] / 127.5 - 1;
    texel[kBlue] = rounded((std::sqrt(std::max(0.0, 1 - x * x - y * y)) + 1) * 127.5);
    return texel;
}

Rgba fromYcbcr(int luma, int blue, int red, uint8_t alpha) {
    return {rounded(luma + 1.402 * red), rounded(luma - 0.34414 * blue - 0.71414 * red), rounded(luma + 1.772 * blue),
            alpha};
}

/// Blue holds either the alpha or the scale of the chroma.
Rgba fromUvay(Rgba texel, ChannelCoding coding) {
    const bool holdsAlpha = texel[kBlue] < 128;
    const int doubled = holdsAlpha ? 512 : 256 - 4 * (texel[kBlue] - 192);
    const int scale = coding == ChannelCoding::BticUvayYcbcr || (holdsAlpha && coding == ChannelCoding::BticUvay)
                          ? doubled / 2
                          : doubled;
    const int u = ((texel[kRed] - 128) * scale + 128) >> 8;
    const int v = ((texel[kGreen] - 128) * scale + 128) >> 8;
    const int luma = texel[kAlpha];
    const uint8_t alpha = clampToByte(holdsAlpha ? 2 * texel[kBlue] : 255);
    if (coding == ChannelCoding::BticUvayYcbcr)
        return fromYcbcr(luma, u, v, alpha);
    const bool isRct = coding == ChannelCoding::BticUvayRct;
    const int green = isRct ? luma - ((u + v) >> 2) : luma + (v >> 1);
    return {clampToByte(isRct ? green + v : green - v - (u >> 1)), clampToByte(green),
            clampToByte(isRct ? green + u : green - v + (u >> 1)), alpha};
}

/// Van Waveren and Castaño, "Real-Time YCoCg-DXT Compression", 2007.
Rgba fromYcocg(Rgba texel, bool isScaled) {
    const double scale = isScaled ? texel[kBlue] / 8.0 + 1 : 1;
    const double orange = (texel[kRed] - 128) / scale;
    const double green = (texel[kGreen] - 128) / scale;
    const double luma = texel[kAlpha];
    return {rounded(luma + orange - green), rounded(luma + green), rounded(luma - orange - green),
            isScaled ? uint8_t{255} : texel[kBlue]};
}

Rgba fromAlphaExponent(Rgba texel) {
    const double scale = texel[kAlpha] / 255.0;
    return {rounded(texel[kRed] * scale), rounded(texel[kGreen] * scale), rounded(texel[kBlue] * scale), 255};
}

} // namespace

std::optional<Swizzle> parseSwizzle(std::string_view letters) {
    if (letters.size() != 4 || letters.find_first_not_of(kLetters) != std::string_view::npos)
        return std::nullopt;
    Swizzle swizzle{};
    std::ranges::transform(letters, swizzle.begin(),
                           [](char letter) { return static_cast<uint8_t>(kLetters.find(letter)); });
    return swizzle;
}

std::string lettersOf(Swizzle swizzle) {
    return {kLetters[swizzle[0]], kLetters[swizzle[1]], kLetters[swizzle[2]], kLetters[swizzle[3]]};
}

Swizzle chained(Swizzle first, Swizzle second) {
    for (uint8_t& source : second)
        source = source < kZero ? first[source] : source;
    return second;
}

Rgba ChannelLayout::restore(Rgba stored) const {
    const std::array<uint8_t, 6> sources = {stored[0], stored[1], stored[2], stored[3], 0, 255};
    const Rgba texel = {sources[swizzle[0]], sources[swizzle[1]], sources[swizzle[2]], sources[swizzle[3]]};
    switch (coding) {
    case ChannelCoding::NormalXy:
        return withZ(texel);
    case ChannelCoding::CrunchYcc:
        return fromYcbcr(texel[kAlpha], texel[kRed] - kCrunchGrey[0], texel[kGreen] - kCrunchGrey[1], 255);
    case ChannelCoding::BticUvay:
    case ChannelCoding::BticUvayYcbcr:
    case ChannelCoding::BticUvayRct:
        return fromUvay(texel, coding);
    case ChannelCoding::Ycocg:
    case ChannelCoding::ScaledYcocg:
        return fromYcocg(texel, coding == ChannelCoding::ScaledYcocg);
    case ChannelCoding::AlphaExponent:
        return fromAlphaExponent(texel);
    case ChannelCoding::Plain:
        break;
    }
    return texel;
}

Rgba ChannelLayout::store(Rgba texel) const {
    if (coding == ChannelCoding::CrunchYcc) {
        const double luma = 0.299 * texel[kRed] + 0.587 * texel[kGreen] + 0.114 * texel[kBlue];
        return {rounded(kCrunchGrey[0] + (texel[kBlue] - luma) / 1.772),
                rounded(kCrunchGrey[1] + (texel[kRed] - luma) / 1.402), 0, rounded(luma)};
    }
    Rgba stored{};
    for (unsigned c = 0; c < 4; ++c) {
        if (swizzle[c] < kZero)
            stored[swizzle[c]] = texel[c];
    }
    return stored;
}

std::string ChannelLayout::describe() const {
    constexpr std::array<const char*, 6> kNames = {"red", "green", "blue", "alpha", "nothing", "nothing"};
    if (coding == ChannelCoding::NormalXy)
        return std::string("a normal's X in ") + kNames[swizzle[0]] + " and its Y in " + kNames[swizzle[1]];
    if (coding == ChannelCoding::AlphaExponent)
        return "the colour at full brightness, and its true brightness in alpha";
    return mixesChannels() ? "chroma in red and green, and luma in alpha" : "the swizzle " + lettersOf(swizzle);
}

Image restored(Image stored, const ChannelLayout& layout) {
    for (uint32_t y = 0; y < stored.height() && !layout.isPlain(); ++y) {
        for (Rgba& texel : stored.row(y))
            texel = layout.restore(texel);
    }
    return stored;
}

} // namespace texscope
