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

} // namespace

Triple toRgb(const Header& header, Triple stored) {
    if (header.type < kYuva)
        return reordered(header, stored);
    const int y = stored[0];
    const int u = stored[1] - biasOf(header);
    const int v = stored[2] - biasOf(header);
    if (header.colorSpace == kYcbcr)
        return clamped(header,
                       {rounded(y + 1.402 * v), rounded(y - 0.344136 * u - 0.714136 * v), rounded(y + 1.772 * u)});
    const bool isRct = header.colorSpace == kRct;
    const int green = isRct ? y - ((u + v) >> 2) : y + (v >> 1);
    return clamped(header, isRct ? Triple{green + v, green, green + u}
                                 : Triple{green - v - (u >> 1), green, green - v + (u >> 1)});
}

Triple fromRgb(const Header& header, Triple rgb) {
    if (header.type < kYuva)
        return reordered(header, rgb);
    const auto [red, green, blue] = rgb;
    const int greenness = 2 * green - blue - red;
    const double luma = 0.299 * red + 0.587 * green + 0.114 * blue;
    const Triple yuv = header.colorSpace == kYcbcr
                           ? Triple{rounded(luma), rounded((blue - luma) / 1.772), rounded((red - luma) / 1.402)}
                       : header.colorSpace == kRct ? Triple{green + (-greenness >> 2), blue - green, red - green}
                                                   : Triple{green - (greenness >> 2), blue - red, greenness >> 1};
    return clamped(header, {yuv[0], yuv[1] + biasOf(header), yuv[2] + biasOf(header)});
}

} // namespace texscope::btic
