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

void ChromaFilter::load(Row& row, uint32_t y) const {
    const etc1s::IndexPlane& plane = *surface_.color;
    const size_t across = plane.blocksAcross;
    for (std::vector<int16_t>& values : row)
        values.resize(across + 2);
    for (size_t x = 0; x < across; ++x) {
        const etc::Color base = surface_.codebooks->endpoints[plane.blocks[y * across + x].endpoint].base;
        const int red = widen(base[kRed], 5);
        const int blue = widen(base[kBlue], 5);
        row[0][x + 1] = static_cast<int16_t>(2 * (red - blue));
        row[1][x + 1] = static_cast<int16_t>(2 * widen(base[kGreen], 5) - red - blue);
    }
    for (std::vector<int16_t>& values : row) {
        values.front() = values[1];
        values.back() = values[across];
    }
}

void ChromaFilter::moveTo(uint32_t y) {
    if (edges_.empty()) {
        load(rows_[1], std::max(y, 1U) - 1);
        load(rows_[2], y);
    }
    std::rotate(rows_.begin(), rows_.begin() + 1, rows_.end());
    load(rows_[2], std::min(y + 1, surface_.color->blocksDown - 1));
    edges_.assign(surface_.color->blocksAcross, 0);
    for (unsigned c = 0; c < 2; ++c) {
        const std::array<const int16_t*, 3> values = {rows_[0][c].data(), rows_[1][c].data(), rows_[2][c].data()};
        for (size_t x = 0; x < edges_.size(); ++x) {
            int16_t lowest = values[1][x + 1];
            int16_t highest = lowest;
            for (unsigned i = 0; i < 9; ++i) {
                lowest = std::min(lowest, values[i / 3][x + i % 3]);
                highest = std::max(highest, values[i / 3][x + i % 3]);
            }
            edges_[x] = std::max({edges_[x], static_cast<int16_t>(highest - values[1][x + 1] - kEdge),
                                  static_cast<int16_t>(values[1][x + 1] - lowest - kEdge)});
        }
    }
}

mode5::Color ChromaFilter::apply(uint32_t x, const mode5::Color& color) const {
    Neighborhood around;
    for (unsigned i = 0; i < 9; ++i)
        around[i / 3][i % 3] = {rows_[i / 3][0][x + i % 3], rows_[i / 3][1][x + i % 3]};
    const auto line = mode5::lineOf(color.ends);
    std::array<int, 16> luma{};
    for (unsigned i = 0; i < 16; ++i) {
        const Rgba texel = line[bitsOf(color.steps, 2 * i, 2)];
        luma[i] = texel[kRed] + 2 * texel[kGreen] + texel[kBlue];
    }
    return isFlat(luma) ? color : mode5::fitColor(recolor(luma, around));
}

} // namespace texscope
