// One line of a BC7 block. Every subset of every mode is fitted in the same way:
//
//   1. The endpoints are the two texels that are outermost on the principal axis, rounded to the mode's precision.
//   2. A selector is the texel's projection on that line, rounded as if the selectors were evenly spaced.
//   3. Least squares gives new endpoints, and the selectors are chosen again. Nothing checks that this was better.
#include "transcode/models/bc7_lines.h"

#include <cmath>

namespace texscope::models {
namespace {

float dot(const Vector& a, const Vector& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

Vector vectorOf(Rgba color) {
    return {static_cast<float>(color[0]), static_cast<float>(color[1]), static_cast<float>(color[2]),
            static_cast<float>(color[3])};
}

Vector timesScatter(const Spread& spread, const Vector& direction) {
    return {dot(spread.scatter[0], direction), dot(spread.scatter[1], direction), dot(spread.scatter[2], direction),
            dot(spread.scatter[3], direction)};
}

/// A unit vector. The channels' variances are the first guess, and grey stands in where the steps lead to nothing.
Vector axisOf(const Spread& spread, unsigned steps) {
    constexpr float kShortestSquared = 1e-8F;
    Vector axis = {spread.scatter[0][0], spread.scatter[1][1], spread.scatter[2][2], spread.scatter[3][3]};
    for (unsigned step = 0; step < steps; ++step) {
        axis = timesScatter(spread, axis);
        if (dot(axis, axis) < kShortestSquared)
            axis = {1, 1, 1, spread.channels == 4 ? 1.0F : 0.0F};
        const float scale = 1 / std::sqrt(dot(axis, axis));
        for (float& component : axis)
            component *= scale;
    }
    return axis;
}

struct Rounded {
    Rgba stored{};
    Rgba decoded{};
    float squaredError = 0;
};

/// `parity` is 0 in a mode without such bits.
Rounded rounded(const Vector& wanted, unsigned channels, const bc7::Mode& mode, int parity) {
    const unsigned parityBits = mode.parity == bc7::Parity::None ? 0 : 1;
    const unsigned bits = mode.colorBits + parityBits;
    const int largest = (1 << mode.colorBits) - 1;
    const float step = parityBits != 0 ? 2 : 1;
    const float scale = static_cast<float>((1 << bits) - 1) / step;
    Rounded result;
    for (unsigned c = 0; c < channels; ++c) {
        // The two parities often tie on whole numbers. Working on a scale up to 1 lets the floats' rounding break those
        // ties both ways, as in Basis Universal. Always taking the even one would favour colour over opaque alpha.
        const float value = std::clamp(wanted[c], 0.0F, 255.0F) * (1.0F / 255);
        const int stored = std::min(roundHalfUp(value * scale - static_cast<float>(parity) / 2), largest);
        result.stored[c] = static_cast<uint8_t>(stored);
        result.decoded[c] = widen(static_cast<uint32_t>(stored << parityBits | parity), bits);
        const float error = static_cast<float>(result.decoded[c]) - value * 255;
        result.squaredError += error * error;
    }
    return result;
}

EndpointPair storeVectors(bc7::Block& block, unsigned subset, const std::array<Vector, 2>& wanted, unsigned channels) {
    const bc7::Mode& mode = bc7::kModes[block.mode];
    std::array ends = {rounded(wanted[0], channels, mode, 0), rounded(wanted[1], channels, mode, 0)};
    if (mode.parity != bc7::Parity::None) {
        const std::array odd = {rounded(wanted[0], channels, mode, 1), rounded(wanted[1], channels, mode, 1)};
        std::array gain = {ends[0].squaredError - odd[0].squaredError, ends[1].squaredError - odd[1].squaredError};
        if (mode.parity == bc7::Parity::PerSubset)
            gain.fill(gain[0] + gain[1]);
        for (unsigned end = 0; end < 2; ++end) {
            block.parity[subset][end] = gain[end] > 0 ? 1 : 0;
            if (gain[end] > 0)
                ends[end] = odd[end];
        }
    }
    for (unsigned end = 0; end < 2; ++end) {
        block.endpoints[subset][end] = ends[end].stored;
        if (channels == 3)
            block.endpoints[subset][end][kAlpha] = static_cast<uint8_t>((1U << mode.alphaBits) - 1);
    }
    return {ends[0].decoded, ends[1].decoded};
}

/// Channels in which the ends are equal do not count.
void project(const BlockTexels& texels, TexelSet members, const EndpointPair& ends, unsigned selectorBits,
             BlockValues& selectors) {
    const int last = (1 << selectorBits) - 1;
    std::array<int, 4> direction{};
    int squaredLength = 0;
    int start = 0;
    for (unsigned c = 0; c < 4; ++c) {
        direction[c] = ends[1][c] - ends[0][c];
        squaredLength += direction[c] * direction[c];
        start += ends[0][c] * direction[c];
    }
    const float scale = static_cast<float>(last) / static_cast<float>(std::max(squaredLength, 1));
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        int position = -start;
        for (unsigned c = 0; c < 4; ++c)
            position += texels[texel][c] * direction[c];
        const int selector = std::clamp(roundHalfUp(static_cast<float>(position) * scale), 0, last);
        selectors[texel] = contains(members, texel) ? static_cast<uint8_t>(selector) : selectors[texel];
    }
}

/// The regression of the members' colours on their weights. Empty if all have one selector, which leaves it open.
std::optional<std::array<Vector, 2>> solveEndpoints(const BlockTexels& texels, TexelSet members,
                                                    const BlockValues& selectors, unsigned selectorBits) {
    static constexpr auto kWeights = [] {
        std::array<BlockValues, 5> weights{};
        for (unsigned bits = 2; bits < weights.size(); ++bits) {
            for (unsigned selector = 0; selector < 1U << bits; ++selector)
                weights[bits][selector] = static_cast<uint8_t>(bc7::weight(selector, bits));
        }
        return weights;
    }();
    int count = 0;
    int sumWeight = 0;
    int sumSquaredWeight = 0;
    std::array<int, 4> sumColor{};
    std::array<int, 4> sumProduct{};
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        if (!contains(members, texel))
            continue;
        const int weight = kWeights[selectorBits][selectors[texel]];
        ++count;
        sumWeight += weight;
        sumSquaredWeight += weight * weight;
        for (unsigned c = 0; c < 4; ++c) {
            sumColor[c] += texels[texel][c];
            sumProduct[c] += weight * texels[texel][c];
        }
    }
    const int determinant = count * sumSquaredWeight - sumWeight * sumWeight;
    if (determinant == 0)
        return std::nullopt;
    std::array<Vector, 2> ends;
    for (unsigned c = 0; c < 4; ++c) {
        const float slope =
            static_cast<float>(count * sumProduct[c] - sumWeight * sumColor[c]) / static_cast<float>(determinant);
        ends[0][c] =
            (static_cast<float>(sumColor[c]) - slope * static_cast<float>(sumWeight)) / static_cast<float>(count);
        ends[1][c] = ends[0][c] + 64 * slope;
    }
    return ends;
}

} // namespace

float Spread::correlation(unsigned first, unsigned second) const {
    return std::abs(scatter[first][second]) / std::sqrt(scatter[first][first] * scatter[second][second]);
}

Spread spreadOf(const BlockTexels& texels, TexelSet members, unsigned channels) {
    ASSERT(members != 0);
    // These sums are whole numbers below 2^24, which floats hold exactly.
    Vector sums{};
    std::array<Vector, 4> products{};
    Spread spread{.members = members, .channels = channels};
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        if (!contains(members, texel))
            continue;
        const Vector color = vectorOf(texels[texel]);
        ++spread.count;
        for (unsigned row = 0; row < 4; ++row) {
            sums[row] += color[row];
            for (unsigned column = 0; column < 4; ++column)
                products[row][column] += color[row] * color[column];
        }
    }
    const float share = 1 / spread.count;
    for (unsigned row = 0; row < channels; ++row) {
        spread.mean[row] = sums[row] * share;
        for (unsigned column = 0; column < channels; ++column)
            spread.scatter[row][column] = (products[row][column] * spread.count - sums[row] * sums[column]) * share;
    }
    return spread;
}

Line lineThrough(const BlockTexels& texels, const Spread& spread, unsigned steps) {
    const Vector axis = axisOf(spread, steps);
    Line line{.members = spread.members,
              .channels = spread.channels,
              .residual = std::max(spread.squaredDeviation() - dot(axis, timesScatter(spread, axis)), 0.0F)};
    const float middle = dot(spread.mean, axis);
    float lowest = INFINITY;
    float highest = -INFINITY;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        if (!contains(spread.members, texel))
            continue;
        const float position = dot(vectorOf(texels[texel]), axis);
        line.ends[0] = position < lowest ? texels[texel] : line.ends[0];
        line.ends[1] = position >= highest ? texels[texel] : line.ends[1];
        lowest = std::min(lowest, position);
        highest = std::max(highest, position);
        line.beyondMean |= static_cast<TexelSet>(position > middle ? 1U << texel : 0);
    }
    return line;
}

// A value that is rounded to steps of a given size has a twelfth of that size squared as its error. Blending two
// endpoints averages some of theirs away, and parity bits take off a little more.
float roundingNoise(const bc7::Mode& mode, unsigned endpointBits, unsigned selectorBits, int span) {
    float parityDiscount = 1;
    if (mode.parity != bc7::Parity::None && mode.subsets > 1)
        parityDiscount = mode.colorBits == 7 ? 0.95F : 0.85F;
    const auto intervals = static_cast<float>((1 << selectorBits) - 1);
    const float endpointStep = endpointBits == 8 ? 0 : 255 / static_cast<float>((1 << endpointBits) - 1);
    const float selectorStep = static_cast<float>(span) / intervals;
    const float blending = (2 * intervals + 1) / (3 * intervals);
    return (parityDiscount * blending * endpointStep * endpointStep + selectorStep * selectorStep) / 12;
}

float predictedError(const Line& line, const bc7::Mode& mode, unsigned selectorBits) {
    float noise = 0;
    for (unsigned c = 0; c < line.channels; ++c)
        noise += roundingNoise(mode, mode.colorBits, selectorBits, line.ends[1][c] - line.ends[0][c]);
    return line.residual + static_cast<float>(std::popcount(line.members)) * noise;
}

EndpointPair storeEndpoints(bc7::Block& block, unsigned subset, const EndpointPair& wanted, unsigned channels) {
    return storeVectors(block, subset, {vectorOf(wanted[0]), vectorOf(wanted[1])}, channels);
}

void fitLine(bc7::Block& block, unsigned subset, const BlockTexels& texels, const Line& line, Refit refit) {
    const unsigned bits = bc7::kModes[block.mode].selectorBits[block.swapsSelectors];
    BlockValues& selectors = block.selectors[block.swapsSelectors];
    project(texels, line.members, storeEndpoints(block, subset, line.ends, line.channels), bits, selectors);
    if (refit == Refit::No)
        return;
    if (const auto solved = solveEndpoints(texels, line.members, selectors, bits))
        project(texels, line.members, storeVectors(block, subset, *solved, line.channels), bits, selectors);
}

void fitSeparateChannel(bc7::Block& block, const BlockValues& values) {
    const bc7::Mode& mode = bc7::kModes[block.mode];
    const unsigned set = 1U - block.swapsSelectors;
    BlockTexels texels{};
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        texels[texel][kAlpha] = values[texel];
    const auto storeAndProject = [&](std::array<float, 2> wanted) {
        EndpointPair decoded{};
        for (unsigned end = 0; end < 2; ++end) {
            const uint8_t stored = narrowRounded(wanted[end], (1 << mode.alphaBits) - 1);
            block.endpoints[0][end][kAlpha] = stored;
            decoded[end][kAlpha] = widen(stored, mode.alphaBits);
        }
        project(texels, kWholeBlock, decoded, mode.selectorBits[set], block.selectors[set]);
    };
    const auto [smallest, largest] = std::ranges::minmax(values);
    storeAndProject({static_cast<float>(smallest), static_cast<float>(largest)});
    if (const auto solved = solveEndpoints(texels, kWholeBlock, block.selectors[set], mode.selectorBits[set]))
        storeAndProject({(*solved)[0][kAlpha], (*solved)[1][kAlpha]});
}

} // namespace texscope::models
