// The layouts are those of Microsoft's "Recommended 8-Bit YUV Formats for Video Rendering" and "10-bit and 16-bit YUV
// Video Formats". A file does not say which matrix it means. Like DirectXTex, this takes ITU-R BT.601 with video's
// reduced range, and gives every texel its block's chroma without filtering.

#include "blocks/uncompressed/video.h"

#include <algorithm>

namespace texscope {
namespace {

/// On the scale of bytes: wider samples have a fraction.
struct VideoTexel {
    float luma = 0;
    float blueChroma = 0;
    float redChroma = 0;
    float alpha = 255;
};

Rgba colorOf(const VideoTexel& texel) {
    constexpr float kRedShare = 0.299F;
    constexpr float kBlueShare = 0.114F;
    constexpr float kBlack = 16;
    constexpr float kLumaSpan = 219;
    constexpr float kNeutralChroma = 128;
    constexpr float kChromaSpan = 224;
    const float luma = (texel.luma - kBlack) / kLumaSpan;
    const float red = luma + 2 * (1 - kRedShare) * (texel.redChroma - kNeutralChroma) / kChromaSpan;
    const float blue = luma + 2 * (1 - kBlueShare) * (texel.blueChroma - kNeutralChroma) / kChromaSpan;
    const float green = (luma - kRedShare * red - kBlueShare * blue) / (1 - kRedShare - kBlueShare);
    return {toByte(red), toByte(green), toByte(blue), toByte(texel.alpha / 255)};
}

/// Samples of ten bits stand at the top of sixteen, so both widths read alike.
template <class Sample>
float sampleAt(const uint8_t* samples, size_t index) {
    return static_cast<float>(load<Sample>(samples + index * sizeof(Sample))) / (sizeof(Sample) == 2 ? 256.0F : 1.0F);
}

const uint8_t* blockAt(const BlockView& blocks, uint32_t x, uint32_t y) {
    return blocks.blockRow(y) + size_t{x} / blocks.format->blockWidth * blocks.format->blockBytes;
}

VideoTexel readAyuv(const BlockView& blocks, uint32_t x, uint32_t y) {
    const auto at = [block = blockAt(blocks, x, y)](size_t index) { return sampleAt<uint8_t>(block, index); };
    return {.luma = at(2), .blueChroma = at(1), .redChroma = at(0), .alpha = at(3)};
}

VideoTexel readY410(const BlockView& blocks, uint32_t x, uint32_t y) {
    const auto word = load<uint32_t>(blockAt(blocks, x, y));
    const auto at = [word](unsigned index) { return static_cast<float>(bitsOf(word, 10 * index, 10)) / 4; };
    return {.luma = at(1), .blueChroma = at(0), .redChroma = at(2), .alpha = static_cast<float>((word >> 30) * 85)};
}

VideoTexel readY416(const BlockView& blocks, uint32_t x, uint32_t y) {
    const auto at = [block = blockAt(blocks, x, y)](size_t index) { return sampleAt<uint16_t>(block, index); };
    return {.luma = at(1), .blueChroma = at(0), .redChroma = at(2), .alpha = at(3) * 256 / 257};
}

/// Two texels in four samples, of which every other one is luma.
template <class Sample, bool StartsWithLuma>
VideoTexel readPair(const BlockView& blocks, uint32_t x, uint32_t y) {
    constexpr size_t kLuma = StartsWithLuma ? 0 : 1;
    constexpr size_t kChroma = 1 - kLuma;
    const auto at = [block = blockAt(blocks, x, y)](size_t index) { return sampleAt<Sample>(block, index); };
    return {.luma = at(kLuma + size_t{x} % 2 * 2), .blueChroma = at(kChroma), .redChroma = at(kChroma + 2)};
}

/// The two chromas alternate in one plane, or have a plane each.
template <class Sample, unsigned ChromaPlanes>
VideoTexel readPlanes(const BlockView& blocks, uint32_t x, uint32_t y) {
    const BlockFormat& format = *blocks.format;
    const size_t blockCount = size_t{blocks.blocksAcross()} * blocks.blocksDown();
    const size_t lumasAcross = size_t{blocks.blocksAcross()} * format.blockWidth;
    const size_t lumas = blockCount * format.blockWidth * format.blockHeight;
    const size_t block = size_t{y} / format.blockHeight * blocks.blocksAcross() + x / format.blockWidth;
    const auto at = [&](size_t index) { return sampleAt<Sample>(blocks.bytes.data(), index); };
    const float luma = at(y * lumasAcross + x);
    if constexpr (ChromaPlanes == 1)
        return {.luma = luma, .blueChroma = at(lumas + 2 * block), .redChroma = at(lumas + 2 * block + 1)};
    else
        return {.luma = luma, .blueChroma = at(lumas + block), .redChroma = at(lumas + blockCount + block)};
}

using ReadTexel = VideoTexel (*)(const BlockView& blocks, uint32_t x, uint32_t y);

template <ReadTexel Read>
void decodeVideoRows(const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    const BlockFormat& format = *blocks.format;
    const uint32_t top = blockRows.first * format.blockHeight;
    const uint32_t width = blocks.blocksAcross() * format.blockWidth;
    for (uint32_t y = 0; y < blockRows.count * format.blockHeight; ++y) {
        for (uint32_t x = 0; x < width; ++x)
            out.texels[y * out.stride + x] = colorOf(Read(blocks, x, top + y));
    }
}

template <ReadTexel Read>
constexpr BlockFormat videoFormat(std::string_view name, Extent block, uint32_t blockBytes, uint32_t channels = 3) {
    return {.name = name,
            .blockWidth = block.width,
            .blockHeight = block.height,
            .blockBytes = blockBytes,
            .channels = channels,
            .glFormat = 0,
            .decodeRows = decodeVideoRows<Read>};
}

} // namespace

const BlockFormat kAyuvFormat = videoFormat<readAyuv>("AYUV", {1, 1}, 4, 4);
const BlockFormat kY410Format = videoFormat<readY410>("Y410", {1, 1}, 4, 4);
const BlockFormat kY416Format = videoFormat<readY416>("Y416", {1, 1}, 8, 4);
const BlockFormat kYuy2Format = videoFormat<readPair<uint8_t, true>>("YUY2", {2, 1}, 4);
const BlockFormat kUyvyFormat = videoFormat<readPair<uint8_t, false>>("UYVY", {2, 1}, 4);
const BlockFormat kY210Format = videoFormat<readPair<uint16_t, true>>("Y210", {2, 1}, 8);
const BlockFormat kY216Format = videoFormat<readPair<uint16_t, true>>("Y216", {2, 1}, 8);

const BlockFormat kNv12Format = videoFormat<readPlanes<uint8_t, 1>>("NV12", {2, 2}, 6);
const BlockFormat kP010Format = videoFormat<readPlanes<uint16_t, 1>>("P010", {2, 2}, 12);
const BlockFormat kP016Format = videoFormat<readPlanes<uint16_t, 1>>("P016", {2, 2}, 12);
// Six bytes would do, but Direct3D leaves as much room for the chroma as for the luma.
const BlockFormat kNv11Format = videoFormat<readPlanes<uint8_t, 1>>("NV11", {4, 1}, 8);
const BlockFormat kP208Format = videoFormat<readPlanes<uint8_t, 1>>("P208", {2, 1}, 4);
const BlockFormat kV208Format = videoFormat<readPlanes<uint8_t, 2>>("V208", {1, 2}, 4);
const BlockFormat kV408Format = videoFormat<readPlanes<uint8_t, 2>>("V408", {1, 1}, 3);

bool isPlanar(const BlockFormat& format) {
    constexpr std::array kPlanar = {&kNv12Format, &kP010Format, &kP016Format, &kNv11Format,
                                    &kP208Format, &kV208Format, &kV408Format};
    return std::ranges::find(kPlanar, &format) != kPlanar.end();
}

} // namespace texscope
