#include "transcode/chroma_filter.h"

#include <algorithm>
#include <cstdlib>

namespace texscope {
namespace {

// YCoCg, times four so that it is whole.
struct Chroma {
    int orange;
    int green;
};

constexpr int kEdge = 10 * 4;
constexpr float kFlatLumaVariance = 3;

using Neighborhood = std::array<std::array<Chroma, 3>, 3>;

/// The base colours around a block; the surface's edge repeats.
Neighborhood chromaAround(const etc1s::Surface& surface, uint32_t blockX, uint32_t blockY) {
    const etc1s::IndexPlane& plane = *surface.color;
    Neighborhood around{};
    for (uint32_t dy = 0; dy < 3; ++dy) {
        const size_t y = std::clamp(blockY + dy, 1U, plane.blocksDown) - 1;
        for (uint32_t dx = 0; dx < 3; ++dx) {
            const size_t x = std::clamp(blockX + dx, 1U, plane.blocksAcross) - 1;
            const etc::Color base =
                surface.codebooks->endpoints[plane.blocks[y * plane.blocksAcross + x].endpoint].base;
            const int red = widen(base[kRed], 5);
            const int blue = widen(base[kBlue], 5);
            around[dy][dx] = {2 * (red - blue), 2 * widen(base[kGreen], 5) - red - blue};
        }
    }
    return around;
}

bool hasEdge(const Neighborhood& around) {
    const Chroma center = around[1][1];
    int widest = 0;
    for (const auto& row : around) {
        for (const Chroma other : row)
            widest = std::max({widest, std::abs(other.orange - center.orange), std::abs(other.green - center.green)});
    }
    return widest > kEdge;
}

bool isFlat(const std::array<int, 16>& luma) {
    int sum = 0;
    int sumOfSquares = 0;
    for (const int value : luma) {
        sum += value;
        sumOfSquares += value * value;
    }
    const float mean = static_cast<float>(sum) / 64;
    return static_cast<float>(sumOfSquares) / 256 - mean * mean < kFlatLumaVariance;
}

/// Eighths of each of three blocks in a line that a texel of the middle one takes.
constexpr std::array<std::array<int, 3>, 4> kShares = {{{3, 5, 0}, {1, 7, 0}, {0, 7, 1}, {0, 5, 3}}};

Tile recolor(const std::array<int, 16>& luma, const Neighborhood& around) {
    const auto mix = [](const std::array<Chroma, 3>& line, unsigned place) {
        Chroma mixed{};
        for (unsigned i = 0; i < 3; ++i)
            mixed = {mixed.orange + kShares[place][i] * line[i].orange,
                     mixed.green + kShares[place][i] * line[i].green};
        return mixed;
    };
    const auto toByte = [](int value) { return clampToByte((value + 128) >> 8); };
    Tile texels;
    for (unsigned x = 0; x < 4; ++x) {
        const std::array column = {mix(around[0], x), mix(around[1], x), mix(around[2], x)};
        for (unsigned y = 0; y < 4; ++y) {
            const Chroma chroma = mix(column, y);
            const int light = luma[y * 4 + x] * 64;
            texels[y * 4 + x] = {toByte(light + chroma.orange - chroma.green), toByte(light + chroma.green),
                                 toByte(light - chroma.orange - chroma.green), 255};
        }
    }
    return texels;
}

} // namespace

mode5::Color filterChroma(const etc1s::Surface& surface, uint32_t blockX, uint32_t blockY, const mode5::Color& color) {
    const Neighborhood around = chromaAround(surface, blockX, blockY);
    if (!hasEdge(around))
        return color;
    const auto line = mode5::lineOf(color.ends);
    std::array<int, 16> luma{};
    for (unsigned i = 0; i < 16; ++i) {
        const Rgba texel = line[bitsOf(color.steps, 2 * i, 2)];
        luma[i] = texel[kRed] + 2 * texel[kGreen] + texel[kBlue];
    }
    return isFlat(luma) ? color : mode5::fitColor(recolor(luma, around));
}

} // namespace texscope
