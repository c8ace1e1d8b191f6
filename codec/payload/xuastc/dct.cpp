// The inverse of the weight DCT, after docs/xuastc-dct.md.
//
// A plane has a mean and a few coefficients. Each is multiplied by a step, which comes from JPEG's table for luminance,
// from the slice's quality and from the distance between the block's endpoints. The transform then runs down the
// columns and along the rows.
//
// Rounding decides weights, so every sum here keeps the order that the page gives it, and the build fuses no
// multiplication with an addition. Terms of 0 change no sum. The first pass therefore adds only the coded coefficients,
// which the zigzag brings from the top of each column down, and the second only the columns that have any.

#include "payload/xuastc/dct.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace texscope::xuastc {
namespace {

template <class T>
using BySide = std::array<T, kLongestSide + 1>;

constexpr unsigned kTableSide = 8;
/// Table K.1 of the JPEG standard, with 4 for its first entry.
constexpr std::array<std::array<uint8_t, kTableSide>, kTableSide> kJpegSteps = {{
    {4, 11, 10, 16, 24, 40, 51, 61},
    {12, 12, 14, 19, 26, 58, 60, 55},
    {14, 13, 16, 24, 40, 57, 69, 56},
    {14, 17, 22, 29, 51, 87, 80, 62},
    {18, 22, 37, 56, 68, 109, 103, 77},
    {24, 35, 55, 64, 81, 104, 113, 92},
    {49, 64, 78, 87, 103, 121, 120, 101},
    {72, 92, 95, 98, 112, 100, 103, 99},
}};

/// For each position, its column in the low four bits and its row in the high four.
using Zigzag = std::array<uint8_t, astc::kMostWeights>;

constexpr Zigzag zigzagOf(unsigned width, unsigned height) {
    Zigzag places{};
    size_t position = 0;
    for (unsigned diagonal = 0; diagonal + 1 < width + height; ++diagonal) {
        const unsigned left = diagonal < height ? 0 : diagonal - height + 1;
        const unsigned right = std::min(diagonal, width - 1);
        for (unsigned step = 0; left + step <= right; ++step) {
            const unsigned x = diagonal % 2 == 0 ? left + step : right - step;
            places[position++] = static_cast<uint8_t>(x | (diagonal - x) << 4);
        }
    }
    return places;
}

/// By the grid's width, and then its height.
constexpr auto kZigzags = [] {
    BySide<BySide<Zigzag>> zigzags{};
    for (unsigned width = 1; width <= kLongestSide; ++width) {
        for (unsigned height = 1; height <= kLongestSide && width * height <= astc::kMostWeights; ++height)
            zigzags[width][height] = zigzagOf(width, height);
    }
    return zigzags;
}();

using Wave = std::array<float, kLongestSide>;

struct Constants {
    /// By length and by frequency, with zeros past the length.
    BySide<std::array<Wave, kLongestSide>> waves{};
    /// Coarse weights get larger steps.
    std::array<float, kWeightRanges> rangeFactors{};

    Constants() {
        for (unsigned length = 2; length <= kLongestSide; ++length) {
            for (unsigned k = 0; k < length; ++k) {
                for (unsigned x = 0; x < length; ++x)
                    waves[length][k][x] = dctConstant(length, k, x);
            }
        }
        for (size_t range = 0; range < rangeFactors.size(); ++range) {
            const float coarseness = 63.0F / static_cast<float>(astc::kRanges[range].levels() - 1);
            rangeFactors[range] = static_cast<float>(std::pow(double{coarseness}, double{0.1F}));
        }
    }
};

const Constants& constants() {
    static const Constants kConstants;
    return kConstants;
}

/// JPEG's table, stretched over the block and interpolated.
float stepAt(unsigned x, unsigned y, Extent block) {
    constexpr unsigned kLast = kTableSide - 1;
    const auto placeOf = [](unsigned frequency, unsigned side) {
        return std::min(static_cast<float>(frequency) * (float{kTableSide} / static_cast<float>(side)), float{kLast});
    };
    const auto mix = [](float a, float b, float t) { return (1 - t) * a + t * b; };
    const float u = placeOf(x, block.width);
    const float v = placeOf(y, block.height);
    const auto column = static_cast<unsigned>(u);
    const auto row = static_cast<unsigned>(v);
    const auto along = [&](unsigned j) {
        return mix(kJpegSteps[j][column], kJpegSteps[j][std::min(column + 1, kLast)], u - static_cast<float>(column));
    };
    return mix(along(row), along(std::min(row + 1, kLast)), v - static_cast<float>(row));
}

} // namespace

float dctConstant(unsigned length, unsigned k, unsigned x) {
    constexpr float kNegligible = 1e-6F;
    const float angle =
        std::numbers::pi_v<float> * static_cast<float>((2 * x + 1) * k) / static_cast<float>(2 * length);
    const auto norm = static_cast<float>(std::sqrt((k == 0 ? 1.0 : 2.0) / length));
    const float constant = norm * static_cast<float>(std::cos(double{angle}));
    return std::abs(constant) < kNegligible ? 0 : constant;
}

// At a quality of 100 the factor is 0, which makes every step the least, 1.
InverseDct::InverseDct(Extent block, unsigned twiceQuality) {
    const float quality = std::max(static_cast<float>(twiceQuality) / 2, 1.0F);
    qualityFactor_ = (quality < 50 ? 5000 / quality : 200 - 2 * quality) * 0.01F;
    for (unsigned y = 0; y < block.height; ++y) {
        for (unsigned x = 0; x < block.width; ++x)
            steps_[y][x] = stepAt(x, y, block);
    }
}

float InverseDct::scaleOf(const Block& block, unsigned plane) const {
    constexpr float kShortestSpan = 14;
    const Configuration& configuration = block.configuration;
    int largest = 0;
    for (unsigned subset = 0; subset < configuration.subsets; ++subset) {
        const auto [low, high] = colorsOf(configuration.endpointMode, block.endpoints[subset]);
        int sum = 0;
        for (unsigned c = 0; c < low.size(); ++c) {
            const bool isDriven = (c + 1 == configuration.planeChoice) == (plane == 1);
            sum += isDriven ? (high[c] - low[c]) * (high[c] - low[c]) : 0;
        }
        largest = std::max(largest, sum);
    }
    const float span = std::max(std::sqrt(static_cast<float>(largest)), kShortestSpan);
    return qualityFactor_ * (64 / span * constants().rangeFactors[configuration.weightRange]);
}

/// All but the two lowest frequencies were quantised towards 0, and get half a step back.
float InverseDct::dequantise(int coefficient, unsigned x, unsigned y, float scale) const {
    const auto step = static_cast<float>(std::max(roundHalfUp(steps_[y][x] * scale), 1));
    const auto steps = static_cast<float>(coefficient);
    return std::copysign(x + y == 1 ? 0.0F : 0.5F, steps) * step + steps * step;
}

/// A row is computed at a fixed length, so that the compiler makes vectors of it.
template <size_t Lanes>
void InverseDct::transformIn(Extent grid, float scale, float mean, std::span<const Coefficient> coefficients,
                             PlaneWeights& weights) const {
    const Zigzag& zigzag = kZigzags[grid.width][grid.height];
    const auto& across = constants().waves[grid.width];
    const auto& down = constants().waves[grid.height];

    std::array<Wave, Lanes> columns{};
    unsigned usedColumns = 0;
    for (const Coefficient& coefficient : coefficients) {
        const unsigned x = zigzag[coefficient.position] % 16;
        const unsigned k = zigzag[coefficient.position] / 16;
        const float value = dequantise(coefficient.value, x, k, scale);
        for (size_t y = 0; y < kLongestSide; ++y)
            columns[x][y] += down[k][y] * value;
        usedColumns |= 1U << x;
    }
    const auto columnCount = static_cast<unsigned>(std::bit_width(usedColumns));
    for (size_t y = 0; y < grid.height; ++y) {
        std::array<float, Lanes> row{};
        for (unsigned k = 0; k < columnCount; ++k) {
            for (size_t x = 0; x < Lanes; ++x)
                row[x] += across[k][x] * columns[k][y];
        }
        for (size_t x = 0; x < Lanes; ++x)
            weights[y * grid.width + x] = std::clamp(roundHalfUp(mean + row[x]), 0, 64);
    }
}

void InverseDct::transform(const Configuration& configuration, float scale, unsigned mean,
                           std::span<const Coefficient> coefficients, PlaneWeights& weights) const {
    const Extent grid = {configuration.gridWidth, configuration.gridHeight};
    const auto meanWeight = static_cast<float>(mean * (hasFineMean(configuration.weightRange) ? 2 : 8));
    if (grid.width <= 4)
        transformIn<4>(grid, scale, meanWeight, coefficients, weights);
    else if (grid.width <= 8)
        transformIn<8>(grid, scale, meanWeight, coefficients, weights);
    else
        transformIn<kLongestSide>(grid, scale, meanWeight, coefficients, weights);
}

} // namespace texscope::xuastc
