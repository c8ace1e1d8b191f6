#include "fitting/line_fit.h"

#include "core/assertion.h"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace texscope::fitting {
namespace {

/// A second round mends the selectors that rounding the endpoints has spoilt. More would make every mode slower.
constexpr int kFitRounds = 2;

/// The share of the spread along a line that is left as error by its few weights. Of evenly spread texels, four
/// weights leave 1/9 and eight leave 1/49. One value between those serves every mode.
constexpr float kShareLeftAlongLine = 0.04F;

/// These keep divisions finite where all texels, or all their weights, are the same.
constexpr float kLeastVariance = 1e-3F;
constexpr float kLeastWeightSpread = 1e-4F;
constexpr float kLeastLength = 1e-6F;

using Matrix = std::array<Vector, 4>;
/// The moments begin with the sums of the four channels.
constexpr size_t kCountMoment = 14;
/// Where the product of two channels stands among the moments.
constexpr std::array<std::array<uint8_t, 4>, 4> kProductMoment = {
    {{4, 5, 6, 7}, {5, 8, 9, 10}, {6, 9, 11, 12}, {7, 10, 12, 13}}};

float dot4(const Vector& a, const Vector& b) {
    return (a[0] * b[0] + a[2] * b[2]) + (a[1] * b[1] + a[3] * b[3]);
}

/// The matrix is symmetric.
Vector times(const Matrix& matrix, const Vector& v) {
    Vector result;
    for (unsigned c = 0; c < 4; ++c)
        result[c] = (matrix[0][c] * v[0] + matrix[1][c] * v[1]) + (matrix[2][c] * v[2] + matrix[3][c] * v[3]);
    return result;
}

Vector masked(Vector v, ChannelMask channels) {
    for (unsigned c = 0; c < 4; ++c)
        v[c] = contains(channels, c) ? v[c] : 0;
    return v;
}

Vector directionOf(const Line& line) {
    Vector direction;
    std::ranges::transform(line.endpoints[1], line.endpoints[0], direction.begin(), std::minus());
    return direction;
}

/// The sum of x xᵀ over the texels, where x is the offset of each from their mean.
Matrix scatterOf(const Lanes& moments) {
    const float share = 1 / std::max(moments[kCountMoment], 1.0F);
    Matrix scatter;
    for (unsigned r = 0; r < 4; ++r) {
        for (unsigned c = 0; c < 4; ++c)
            scatter[r][c] = moments[kProductMoment[r][c]] - moments[r] * share * moments[c];
    }
    return scatter;
}

/// The principal axis after one round of power iteration from the channel that varies most. That is its row.
Vector roughAxis(const Matrix& scatter) {
    unsigned widest = 0;
    for (unsigned c = 1; c < 4; ++c)
        widest = scatter[c][c] > scatter[widest][widest] ? c : widest;
    Vector axis = scatter[widest];
    const float scale = 1 / std::max(axis[widest], kLeastVariance);
    for (float& value : axis)
        value *= scale;
    return axis;
}

Lanes lanesOf(TexelMask members) {
    Lanes lanes;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i)
        lanes[i] = contains(members, i) ? 1.0F : 0.0F;
    return lanes;
}

} // namespace

WeightScale::WeightScale(Bytes weights) {
    ASSERT(weights.size() <= weights_.size() && std::ranges::is_sorted(weights));
    std::ranges::copy(weights, weights_.begin());
    size_t selector = 0;
    for (size_t halves = 0; halves < nearest_.size(); ++halves) {
        if (selector + 1 < weights.size() && halves >= size_t{weights[selector]} + weights[selector + 1])
            ++selector;
        nearest_[halves] = static_cast<uint8_t>(selector);
    }
}

EndpointScale::EndpointScale(Bytes values) {
    ASSERT(!values.empty());
    for (unsigned byte = 0; byte < around_.size(); ++byte) {
        uint8_t below = std::ranges::min(values);
        uint8_t above = std::ranges::max(values);
        for (const uint8_t value : values) {
            if (value <= byte)
                below = std::max(below, value);
            else
                above = std::min(above, value);
        }
        around_[byte] = {below, above};
    }
}

float EndpointScale::round(const Line& line, unsigned channel, const EndpointScale& secondScale,
                           EndpointPair& rounded) const {
    const auto byteOf = [&](unsigned end) { return clampToByte(static_cast<int>(line.endpoints[end][channel])); };
    float leastError = FLT_MAX;
    for (const uint8_t first : around_[byteOf(0)]) {
        for (const uint8_t second : secondScale.around_[byteOf(1)]) {
            const float error = line.roundingError(channel, first, second);
            rounded[0][channel] = error < leastError ? first : rounded[0][channel];
            rounded[1][channel] = error < leastError ? second : rounded[1][channel];
            leastError = std::min(leastError, error);
        }
    }
    return leastError;
}

LineFitter::LineFitter(const BlockTexels& texels, const Metric& metric) {
    for (unsigned r = 0; r < 3; ++r) {
        for (unsigned c = 0; c < 3; ++c) {
            for (const Metric::Point& row : metric.rows)
                form_[r][c] += row[r] * row[c] / Metric::kUnit;
        }
    }
    form_[kAlpha][kAlpha] = 1.0F / 3;

    for (unsigned y = 0; y < 4; ++y) {
        std::array<Moments, 16>& byMask = moments_[y];
        byMask[0] = {};
        for (unsigned x = 0; x < 4; ++x) {
            const unsigned i = 4 * y + x;
            Moments own{};
            for (unsigned c = 0; c < 4; ++c) {
                texels_[c][i] = texels[i][c];
                own[c] = texels_[c][i] - texels_[c][0];
                for (unsigned r = 0; r <= c; ++r)
                    own[kProductMoment[r][c]] = own[r] * own[c];
            }
            own[kCountMoment] = 1;
            // Each mask that ends with this texel is one of the earlier masks, and this texel.
            const unsigned bit = 1U << x;
            for (unsigned earlier = 0; earlier < bit; ++earlier)
                std::ranges::transform(byMask[earlier], own, byMask[earlier | bit].begin(), std::plus());
        }
    }
}

LineFitter::Moments LineFitter::momentsOf(TexelMask members) const {
    const auto row = [&](unsigned y) -> const Moments& { return moments_[y][bitsOf(members, 4 * y, 4)]; };
    Moments sums;
    for (unsigned i = 0; i < sums.size(); ++i)
        sums[i] = (row(0)[i] + row(1)[i]) + (row(2)[i] + row(3)[i]);
    return sums;
}

Line LineFitter::principalLine(TexelMask members, ChannelMask channels) const {
    const Moments moments = momentsOf(members);
    Matrix scatter = scatterOf(moments);
    for (unsigned c = 0; c < 4; ++c)
        scatter[c] = masked(scatter[c], contains(channels, c) ? channels : 0);
    // Two more rounds of power iteration.
    const Vector axis = times(scatter, times(scatter, roughAxis(scatter)));
    const float scale =
        1 / std::max({std::abs(axis[0]), std::abs(axis[1]), std::abs(axis[2]), std::abs(axis[3]), kLeastLength});
    Vector mean;
    Line fromMean;
    for (unsigned c = 0; c < 4; ++c) {
        mean[c] = texels_[c][0] + moments[c] / std::max(moments[kCountMoment], 1.0F);
        fromMean.endpoints[0][c] = mean[c];
        fromMean.endpoints[1][c] = mean[c] + axis[c] * scale;
    }

    const Lanes positions = positionsOn(fromMean, channels);
    float lowest = 0;
    float highest = 0;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i) {
        const float position = contains(members, i) ? positions[i] : 0;
        lowest = std::min(lowest, position);
        highest = std::max(highest, position);
    }
    Line line;
    for (unsigned c = 0; c < 4; ++c) {
        line.endpoints[0][c] = mean[c] + axis[c] * scale * lowest;
        line.endpoints[1][c] = mean[c] + axis[c] * scale * highest;
    }
    return line;
}

/// The projection is the metric's, so that each texel gets the point of the line with the least error.
Lanes LineFitter::positionsOn(const Line& line, ChannelMask channels) const {
    const Vector direction = masked(directionOf(line), channels);
    const Vector weighted = masked(times(form_, direction), channels);
    const float scale = 1 / std::max(dot4(weighted, direction), kLeastLength);
    const float start = dot4(weighted, line.endpoints[0]);
    Lanes positions;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i)
        positions[i] = ((texels_[0][i] * weighted[0] + texels_[1][i] * weighted[1]) +
                        (texels_[2][i] * weighted[2] + texels_[3][i] * weighted[3]) - start) *
                       scale;
    return positions;
}

BlockValues LineFitter::selectorsOn(const Line& line, ChannelMask channels, const WeightScale& scale) const {
    constexpr float kLast = WeightScale::kFullWeightInHalves;
    const Lanes positions = positionsOn(line, channels);
    // The lookups have a loop of their own, so that this one can use vectors.
    std::array<int, kTexelsPerBlock> halves;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i) {
        const float positive = positions[i] > 0 ? positions[i] * kLast : 0;
        halves[i] = static_cast<int>(positive < kLast ? positive : kLast);
    }
    BlockValues selectors;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i)
        selectors[i] = scale.nearestSelector(halves[i]);
    return selectors;
}

/// A linear regression of each channel on the weights w, scaled from 0 to 1. The stiffness is the sums of (1 - w)², of
/// w (1 - w) and of w², which follow from the mean and the spread of w.
Line LineFitter::solve(TexelMask members, const BlockValues& selectors, const WeightScale& scale) const {
    const Lanes isMember = lanesOf(members);
    const auto count = static_cast<float>(std::max(std::popcount(members), 1));
    Lanes weights;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i)
        weights[i] = scale.weightOf(selectors[i]);
    const float mean = dot(weights, isMember) / count / WeightScale::kFullWeight;
    Lanes offsets;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i)
        offsets[i] = (weights[i] / WeightScale::kFullWeight - mean) * isMember[i];
    const float spread = dot(offsets, offsets);
    const Moments moments = momentsOf(members);
    Line line{.stiffness = {.first = spread + count * (1 - mean) * (1 - mean),
                            .both = count * mean * (1 - mean) - spread,
                            .second = spread + count * mean * mean}};
    for (unsigned c = 0; c < 4; ++c) {
        const float slope = spread > kLeastWeightSpread ? dot(offsets, texels_[c]) / spread : 0;
        const float start = texels_[c][0] + moments[c] / count - slope * mean;
        line.endpoints[0][c] = std::clamp(start, 0.0F, 255.0F);
        line.endpoints[1][c] = std::clamp(start + slope, 0.0F, 255.0F);
    }
    return line;
}

LineFit LineFitter::fit(TexelMask members, ChannelMask channels, Line line, const WeightScale& scale,
                        const RoundLine& roundLine) const {
    LineFit result{.selectors = selectorsOn(line, channels, scale)};
    for (int round = 0; round < kFitRounds; ++round) {
        result.endpoints = roundLine(solve(members, result.selectors, scale));
        for (unsigned end = 0; end < 2; ++end) {
            for (unsigned c = 0; c < 4; ++c)
                line.endpoints[end][c] = result.endpoints[end][c];
        }
        const BlockValues selectors = selectorsOn(line, channels, scale);
        if (selectors == result.selectors)
            break;
        result.selectors = selectors;
    }
    return result;
}

float LineFitter::errorOf(const BlockTexels& decoded) const {
    std::array<Lanes, 4> differences;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i) {
        for (unsigned c = 0; c < 4; ++c)
            differences[c][i] = static_cast<float>(decoded[i][c]) - texels_[c][i];
    }
    float error = 0;
    for (unsigned c = 0; c < 4; ++c)
        error += form_[c][c] * dot(differences[c], differences[c]);
    for (unsigned c = 0; c < 3; ++c)
        error += 2 * form_[c][(c + 1) % 3] * dot(differences[c], differences[(c + 1) % 3]);
    return error;
}

float LineFitter::lengthOf(const Line& line) const {
    return std::sqrt(std::max(dot4(directionOf(line), times(form_, directionOf(line))), 0.0F));
}

/// A subset's whole spread is the trace of its scatter matrix, and the spread along its best line is the largest
/// eigenvalue. The estimate of its error is what lies off that line, and a share of what lies along it.
std::array<size_t, 2> LineFitter::bestPartitions(std::span<const PartitionMasks> partitions) const {
    std::array<std::pair<float, size_t>, 2> best;
    best.fill({FLT_MAX, 0});
    for (size_t index = 0; index < partitions.size(); ++index) {
        float error = 0;
        for (const TexelMask members : partitions[index]) {
            if (members == 0)
                break;
            const Matrix scatter = scatterOf(momentsOf(members));
            const Vector axis = roughAxis(scatter);
            const Vector stretched = times(scatter, axis);
            const float along = dot4(stretched, stretched) / std::max(dot4(axis, stretched), kLeastLength);
            const float trace = (scatter[0][0] + scatter[1][1]) + (scatter[2][2] + scatter[3][3]);
            error += trace - (1 - kShareLeftAlongLine) * along;
        }
        best[1] = std::min(best[1], {error, index});
        if (best[1] < best[0])
            std::swap(best[0], best[1]);
    }
    return {best[0].second, best[1].second};
}

PartitionMasks masksOf(const BlockValues& subsetOfTexel) {
    PartitionMasks masks{};
    for (unsigned i = 0; i < kTexelsPerBlock; ++i)
        masks[subsetOfTexel[i]] |= static_cast<TexelMask>(1U << i);
    return masks;
}

} // namespace texscope::fitting
