#include "container/pvr/yuv.h"

#include <cmath>

namespace texscope::pvr {
namespace {

constexpr size_t kPairBytes = 4;

/// ITU-R BT.601, in which luma runs from 16 to 235 and chroma from 16 to 240.
Rgba toRgb(uint8_t y, uint8_t cb, uint8_t cr) {
    constexpr double kRedWeight = 0.299;
    constexpr double kBlueWeight = 0.114;
    const double luma = (y - 16) / 219.0;
    const double red = luma + 2 * (1 - kRedWeight) * (cr - 128) / 224.0;
    const double blue = luma + 2 * (1 - kBlueWeight) * (cb - 128) / 224.0;
    const double green = (luma - kRedWeight * red - kBlueWeight * blue) / (1 - kRedWeight - kBlueWeight);
    const auto toByte = [](double value) { return clampToByte(static_cast<int>(std::lround(value * 255))); };
    return {toByte(red), toByte(green), toByte(blue), 255};
}

/// The second luma lies two bytes after the first, and Cr two bytes after Cb.
template <size_t LumaByte, size_t ChromaByte>
void decodePairs(const BlockView& blocks, RowRange rows, TexelStrip out) {
    for (uint32_t y = 0; y < rows.count; ++y) {
        Rgba* target = out.texels + y * out.stride;
        for (size_t x = 0; x < blocks.blocksAcross(); ++x) {
            const uint8_t* pair = blocks.blockRow(rows.first + y) + x * kPairBytes;
            target[2 * x] = toRgb(pair[LumaByte], pair[ChromaByte], pair[ChromaByte + 2]);
            target[2 * x + 1] = toRgb(pair[LumaByte + 2], pair[ChromaByte], pair[ChromaByte + 2]);
        }
    }
}

} // namespace

const BlockFormat kUyvyFormat{"UYVY", 2, 1, kPairBytes, 3, 0, decodePairs<1, 0>};
const BlockFormat kYuy2Format{"YUY2", 2, 1, kPairBytes, 3, 0, decodePairs<0, 1>};

} // namespace texscope::pvr
