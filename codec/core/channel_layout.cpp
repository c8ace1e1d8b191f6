// Some textures store their picture in other channels than it is seen in, and leave a shader to undo that. The usual
// reason is BC3, whose alpha has more precision than its colour: the luma or a normal's X goes there. These are the
// CPU's versions of those shaders, so that scores and thumbnails show the picture and not the stored values.
#include "core/channel_layout.h"

#include <algorithm>
#include <cmath>

namespace texscope {
namespace {

constexpr std::string_view kLetters = "rgba01";
/// The chroma that crunch stores for grey. It is not 128, because 565 holds these values exactly.
constexpr int kCrunchGreyCb = 123;
constexpr int kCrunchGreyCr = 125;

/// Full-range YCbCr, with the weights of BT.601.
constexpr double kRedPerCr = 1.402;
constexpr double kBluePerCb = 1.772;
constexpr double kGreenPerCb = -0.34414;
constexpr double kGreenPerCr = -0.71414;

uint8_t rounded(double value) {
    return clampToByte(static_cast<int>(std::lround(value)));
}

Rgba withZ(Rgba texel) {
    const double x = texel[kRed] / 127.5 - 1;
    const double y = texel[kGreen] / 127.5 - 1;
    texel[kBlue] = rounded((std::sqrt(std::max(0.0, 1 - x * x - y * y)) + 1) * 127.5);
    return texel;
}

Rgba fromYcbcr(int luma, int cb, int cr, uint8_t alpha) {
    return {rounded(luma + kRedPerCr * cr), rounded(luma + kGreenPerCb * cb + kGreenPerCr * cr),
            rounded(luma + kBluePerCb * cb), alpha};
}

/// What BTIC1's chroma is multiplied by, in 256ths. The three codings are observed to differ by factors of two.
int uvayChromaScale(uint8_t blue, bool holdsAlpha, ChannelCoding coding) {
    if (holdsAlpha)
        return coding == ChannelCoding::BticUvayRct ? 512 : 256;
    const int scale = 256 - 4 * (blue - 192);
    return coding == ChannelCoding::BticUvayYcbcr ? scale / 2 : scale;
}

/// BTIC1's UVAY has chroma in red and green, and luma in alpha. The lower half of blue's range is the texel's alpha,
/// and the upper half marks an opaque texel and scales its chroma (docs/btic.md).
Rgba fromUvay(Rgba texel, ChannelCoding coding) {
    const bool holdsAlpha = texel[kBlue] < 128;
    const int scale = uvayChromaScale(texel[kBlue], holdsAlpha, coding);
    const int u = ((texel[kRed] - 128) * scale + 128) >> 8;
    const int v = ((texel[kGreen] - 128) * scale + 128) >> 8;
    const int luma = texel[kAlpha];
    const uint8_t alpha = clampToByte(holdsAlpha ? 2 * texel[kBlue] : 255);
    if (coding == ChannelCoding::BticUvayYcbcr)
        return fromYcbcr(luma, u, v, alpha);
    if (coding == ChannelCoding::BticUvayRct) {
        const int green = luma - ((u + v) >> 2);
        return {clampToByte(green + v), clampToByte(green), clampToByte(green + u), alpha};
    }
    const int green = luma + (v >> 1);
    return {clampToByte(green - v - (u >> 1)), clampToByte(green), clampToByte(green - v + (u >> 1)), alpha};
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
        return fromYcbcr(texel[kAlpha], texel[kRed] - kCrunchGreyCb, texel[kGreen] - kCrunchGreyCr, 255);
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
        return {rounded(kCrunchGreyCb + (texel[kBlue] - luma) / kBluePerCb),
                rounded(kCrunchGreyCr + (texel[kRed] - luma) / kRedPerCr), 0, rounded(luma)};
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
    if (layout.isPlain())
        return stored;
    for (Rgba& texel : stored.values())
        texel = layout.restore(texel);
    return stored;
}

} // namespace texscope
