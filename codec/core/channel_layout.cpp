#include "core/channel_layout.h"

#include <algorithm>
#include <cmath>

namespace texscope {
namespace {

constexpr std::string_view kLetters = "rgba01";

uint8_t rounded(double value) {
    return clampToByte(static_cast<int>(std::lround(value)));
}

Rgba withZ(Rgba texel) {
    const double x = texel[kRed] / 127.5 - 1;
    const double y = texel[kGreen] / 127.5 - 1;
    texel[kBlue] = rounded((std::sqrt(std::max(0.0, 1 - x * x - y * y)) + 1) * 127.5);
    return texel;
}

/// JPEG's YCbCr, with the biases that put grey on values which 565 holds exactly.
Rgba fromYcc(Rgba texel) {
    const int luma = texel[kAlpha];
    const int blue = texel[kRed] - 123;
    const int red = texel[kGreen] - 125;
    return {rounded(luma + 1.402 * red), rounded(luma - 0.34414 * blue - 0.71414 * red), rounded(luma + 1.772 * blue),
            255};
}

/// Blue holds either the alpha or the scale of the chroma.
Rgba fromUvay(Rgba texel) {
    const bool holdsAlpha = texel[kBlue] < 128;
    const int scale = holdsAlpha ? 256 : 256 - 4 * (texel[kBlue] - 192);
    const int u = ((texel[kRed] - 128) * scale + 128) >> 8;
    const int v = ((texel[kGreen] - 128) * scale + 128) >> 8;
    const int green = texel[kAlpha] + (v >> 1);
    return {clampToByte(green - v - (u >> 1)), clampToByte(green), clampToByte(green - v + (u >> 1)),
            clampToByte(holdsAlpha ? 2 * texel[kBlue] : 255)};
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
        return fromYcc(texel);
    case ChannelCoding::BticUvay:
        return fromUvay(texel);
    case ChannelCoding::Plain:
        break;
    }
    return texel;
}

std::string ChannelLayout::describe() const {
    constexpr std::array<const char*, 6> kNames = {"red", "green", "blue", "alpha", "nothing", "nothing"};
    if (coding == ChannelCoding::NormalXy)
        return std::string("a normal's X in ") + kNames[swizzle[0]] + " and its Y in " + kNames[swizzle[1]];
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
