// The colour transforms of the section "BTIC1 Image". YCbCr is only named there, and is taken to be JPEG's.

#include "payload/btic/colors.h"

#include <algorithm>
#include <cmath>

namespace texscope::btic {
namespace {

/// Unsigned samples hold their chroma around the middle of their range.
int biasOf(const Header& header) {
    return header.isSigned() ? 0 : 1 << (8 * header.sampleBytes() - 1);
}

Triple clamped(const Header& header, Triple values) {
    const int half = 1 << (8 * header.sampleBytes() - 1);
    for (int& value : values)
        value = std::clamp(value, biasOf(header) - half, biasOf(header) + half - 1);
    return values;
}

int rounded(double value) {
    return static_cast<int>(std::lround(value));
}

Triple reordered(const Header& header, Triple values) {
    return header.type >= kBgra ? Triple{values[2], values[1], values[0]} : values;
}

/// In both directions, chroma is without its bias. A header that names no colour space means MJXR1.
Triple rgbOfYuv(uint32_t colorSpace, int y, int u, int v) {
    if (colorSpace == kYcbcr)
        return {rounded(y + 1.402 * v), rounded(y - 0.344136 * u - 0.714136 * v), rounded(y + 1.772 * u)};
    if (colorSpace == kRct) {
        const int green = y - ((u + v) >> 2);
        return {green + v, green, green + u};
    }
    const int green = y + (v >> 1);
    return {green - v - (u >> 1), green, green - v + (u >> 1)};
}

Triple yuvOfRgb(uint32_t colorSpace, int red, int green, int blue) {
    if (colorSpace == kYcbcr) {
        const double luma = 0.299 * red + 0.587 * green + 0.114 * blue;
        return {rounded(luma), rounded((blue - luma) / 1.772), rounded((red - luma) / 1.402)};
    }
    const int greenness = 2 * green - blue - red;
    if (colorSpace == kRct)
        return {green + (-greenness >> 2), blue - green, red - green};
    return {green - (greenness >> 2), blue - red, greenness >> 1};
}

} // namespace

Triple toRgb(const Header& header, Triple stored) {
    if (header.type < kYuva)
        return reordered(header, stored);
    const int bias = biasOf(header);
    return clamped(header, rgbOfYuv(header.colorSpace, stored[0], stored[1] - bias, stored[2] - bias));
}

Triple fromRgb(const Header& header, Triple rgb) {
    if (header.type < kYuva)
        return reordered(header, rgb);
    const int bias = biasOf(header);
    const auto [y, u, v] = yuvOfRgb(header.colorSpace, rgb[0], rgb[1], rgb[2]);
    return clamped(header, {y, u + bias, v + bias});
}

} // namespace texscope::btic
