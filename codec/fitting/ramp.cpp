#include "fitting/ramp.h"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace texscope::fitting {
namespace {

using Matrix = std::array<Vector, 4>;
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

Vector only(Vector v, ChannelSet channels) {
    for (unsigned c = 0; c < 4; ++c)
        v[c] = (channels >> c & 1) != 0 ? v[c] : 0;
    return v;
}

Vector directionOf(const Line& line) {
    Vector direction;
    std::ranges::transform(line.ends[1], line.ends[0], direction.begin(), std::minus());
    return direction;
}

Matrix scatterOf(const Lanes& moments) {
    const float share = 1 / std::max(moments[kCountMoment], 1.0F);
    Matrix scatter;
    for (unsigned r = 0; r < 4; ++r) {
        for (unsigned c = 0; c < 4; ++c)
            scatter[r][c] = moments[kProductMoment[r][c]] - moments[r] * share * moments[c];
    }
    return scatter;
}

/// The row of the channel that varies most, which is one round of power iteration.
Vector roughAxis(const Matrix& scatter) {
    unsigned widest = 0;
    for (unsigned c = 1; c < 4; ++c)
        widest = scatter[c][c] > scatter[widest][widest] ? c : widest;
    Vector axis = scatter[widest];
    const float scale = 1 / std::max(axis[widest], 1e-3F);
    for (float& value : axis)
        value *= scale;
    return axis;
}

Lanes lanesOf(TexelSet members) {
    Lanes lanes;
    for (unsigned i = 0; i < 16; ++i)
        lanes[i] = (members & 1U << i) != 0 ? 1.0F : 0.0F;
    return lanes;
}

} // namespace

WeightScale::WeightScale(Bytes weights) {
    std::ranges::copy(weights, weights_.begin());
    for (size_t halves = 0, index = 0; halves < nearest_.size(); ++halves) {
        index += index + 1 < weights.size() && halves >= size_t{weights[index]} + weights[index + 1] ? 1 : 0;
        nearest_[halves] = static_cast<uint8_t>(index);
    }
}

EndScale::EndScale(Bytes values) {
    for (unsigned byte = 0; byte < 256; ++byte) {
        auto& [below, above] = around_[byte] = {std::ranges::min(values), std::ranges::max(values)};
        for (const uint8_t value : values) {
            below = value <= byte ? std::max(below, value) : below;
            above = value > byte ? std::min(above, value) : above;
        }
    }
}

float EndScale::snap(const Line& line, unsigned channel, const EndScale& second, Ends& ends) const {
    const auto byteOf = [&](unsigned end) { return clampToByte(static_cast<int>(line.ends[end][channel])); };
    float least = FLT_MAX;
    for (const uint8_t a : around_[byteOf(0)]) {
        for (const uint8_t b : second.around_[byteOf(1)]) {
            const float cost = line.costOf(channel, a, b);
            ends[0][channel] = cost < least ? a : ends[0][channel];
            ends[1][channel] = cost < least ? b : ends[1][channel];
            least = std::min(least, cost);
        }
    }
    return least;
}

RampFitter::RampFitter(const BlockTexels& tile, const Metric& metric) {
    for (unsigned r = 0; r < 3; ++r) {
        for (unsigned c = 0; c < 3; ++c) {
            for (const Metric::Point& row : metric.rows)
                form_[r][c] += row[r] * row[c] / Metric::kUnit;
        }
    }
    form_[kAlpha][kAlpha] = 1.0F / 3;
    for (unsigned i = 0; i < 16; ++i) {
        Moments own{};
        for (unsigned c = 0; c < 4; ++c) {
            texels_[c][i] = tile[i][c];
            own[c] = texels_[c][i] - texels_[c][0];
            for (unsigned r = 0; r <= c; ++r)
                own[kProductMoment[r][c]] = own[r] * own[c];
        }
        own[kCountMoment] = 1;
        std::array<Moments, 16>& row = moments_[i / 4];
        row[0] = {};
        for (unsigned set = 0, bit = 1U << i % 4; set < bit; ++set)
            std::ranges::transform(row[set], own, row[set + bit].begin(), std::plus());
    }
}

RampFitter::Moments RampFitter::momentsOf(TexelSet members) const {
    const auto row = [&](unsigned y) -> const Moments& { return moments_[y][bitsOf(members, 4 * y, 4)]; };
    Moments sums;
    for (unsigned i = 0; i < 16; ++i)
        sums[i] = (row(0)[i] + row(1)[i]) + (row(2)[i] + row(3)[i]);
    return sums;
}

Line RampFitter::principalLine(TexelSet members, ChannelSet channels) const {
    const Moments moments = momentsOf(members);
    Matrix scatter = scatterOf(moments);
    for (unsigned c = 0; c < 4; ++c)
        scatter[c] = only(scatter[c], (channels >> c & 1) != 0 ? channels : 0);
    const Vector axis = times(scatter, times(scatter, roughAxis(scatter)));
    const float scale =
        1 / std::max({std::abs(axis[0]), std::abs(axis[1]), std::abs(axis[2]), std::abs(axis[3]), 1e-6F});
    Line unit;
    for (unsigned c = 0; c < 4; ++c) {
        unit.ends[0][c] = texels_[c][0] + moments[c] / std::max(moments[kCountMoment], 1.0F);
        unit.ends[1][c] = unit.ends[0][c] + axis[c] * scale;
    }
    const Lanes places = placesOn(unit, channels);
    std::array<float, 2> reach{};
    for (unsigned i = 0; i < 16; ++i) {
        const float place = (members & 1U << i) != 0 ? places[i] : 0;
        reach = {std::min(reach[0], place), std::max(reach[1], place)};
    }
    Line line;
    for (unsigned c = 0; c < 8; ++c)
        line.ends[c / 4][c % 4] = unit.ends[0][c % 4] + axis[c % 4] * scale * reach[c / 4];
    return line;
}

Lanes RampFitter::placesOn(const Line& line, ChannelSet channels) const {
    const Vector direction = only(directionOf(line), channels);
    const Vector pull = only(times(form_, direction), channels);
    const float scale = 1 / std::max(dot4(pull, direction), 1e-6F);
    const float start = dot4(pull, line.ends[0]);
    Lanes places;
    for (unsigned i = 0; i < 16; ++i)
        places[i] = ((texels_[0][i] * pull[0] + texels_[1][i] * pull[1]) +
                     (texels_[2][i] * pull[2] + texels_[3][i] * pull[3]) - start) *
                    scale;
    return places;
}

BlockValues RampFitter::indicesOn(const Line& line, ChannelSet channels, const WeightScale& scale) const {
    Lanes places = placesOn(line, channels);
    std::array<int, 16> halves;
    for (unsigned i = 0; i < 16; ++i) {
        const float positive = places[i] > 0 ? places[i] * 128 : 0;
        halves[i] = static_cast<int>(positive < 128 ? positive : 128);
    }
    BlockValues indices;
    for (unsigned i = 0; i < 16; ++i)
        indices[i] = scale.nearestIndex(halves[i]);
    return indices;
}

Line RampFitter::solve(TexelSet members, const BlockValues& indices, const WeightScale& scale) const {
    const Lanes isMember = lanesOf(members);
    const auto count = static_cast<float>(std::max(std::popcount(members), 1));
    Lanes away;
    for (unsigned i = 0; i < 16; ++i)
        away[i] = scale.weightOf(indices[i]);
    const float mean = dot(away, isMember) / count / 64;
    for (unsigned i = 0; i < 16; ++i)
        away[i] = (away[i] / 64 - mean) * isMember[i];
    const float spread = dot(away, away);
    const Moments moments = momentsOf(members);
    Line line{.cost = {spread + count * (1 - mean) * (1 - mean), count * mean * (1 - mean) - spread,
                       spread + count * mean * mean}};
    for (unsigned c = 0; c < 4; ++c) {
        const float slope = spread > 1e-4F ? dot(away, texels_[c]) / spread : 0;
        const float start = texels_[c][0] + moments[c] / count - slope * mean;
        line.ends[0][c] = std::clamp(start, 0.0F, 255.0F);
        line.ends[1][c] = std::clamp(start + slope, 0.0F, 255.0F);
    }
    return line;
}

Ramp RampFitter::fit(TexelSet members, ChannelSet channels, Line line, const WeightScale& scale,
                     const Snap& snap) const {
    Ramp ramp{{}, indicesOn(line, channels, scale)};
    for (int round = 0; round < 2; ++round) {
        ramp.ends = snap(solve(members, ramp.indices, scale));
        for (unsigned c = 0; c < 8; ++c)
            line.ends[c / 4][c % 4] = ramp.ends[c / 4][c % 4];
        if (const BlockValues indices = indicesOn(line, channels, scale);
            std::exchange(ramp.indices, indices) == indices)
            break;
    }
    return ramp;
}

float RampFitter::errorOf(const BlockTexels& decoded) const {
    std::array<Lanes, 4> off;
    for (unsigned i = 0; i < 16; ++i) {
        for (unsigned c = 0; c < 4; ++c)
            off[c][i] = static_cast<float>(decoded[i][c]) - texels_[c][i];
    }
    float error = 0;
    for (unsigned c = 0; c < 4; ++c)
        error += form_[c][c] * dot(off[c], off[c]);
    for (unsigned c = 0; c < 3; ++c)
        error += 2 * form_[c][(c + 1) % 3] * dot(off[c], off[(c + 1) % 3]);
    return error;
}

float RampFitter::lengthOf(const Line& line) const {
    return std::sqrt(std::max(dot4(directionOf(line), times(form_, directionOf(line))), 0.0F));
}

std::array<size_t, 2> RampFitter::bestPatterns(std::span<const Pattern> patterns) const {
    // The share of the spread along a line that its few weights fail to cover.
    constexpr float kLeftOnLine = 0.04F;
    std::array<std::pair<float, size_t>, 2> best;
    best.fill({FLT_MAX, 0});
    for (size_t index = 0; index < patterns.size(); ++index) {
        float error = 0;
        for (const TexelSet members : patterns[index]) {
            if (members == 0)
                break;
            const Matrix scatter = scatterOf(momentsOf(members));
            const Vector axis = roughAxis(scatter);
            const Vector stretched = times(scatter, axis);
            const float along = dot4(stretched, stretched) / std::max(dot4(axis, stretched), 1e-6F);
            error += (scatter[0][0] + scatter[1][1]) + (scatter[2][2] + scatter[3][3]) - (1 - kLeftOnLine) * along;
        }
        best[1] = std::min(best[1], {error, index});
        if (best[1] < best[0])
            std::swap(best[0], best[1]);
    }
    return {best[0].second, best[1].second};
}

RampFitter::Pattern patternOf(const BlockValues& subsets) {
    RampFitter::Pattern pattern{};
    for (unsigned i = 0; i < 16; ++i)
        pattern[subsets[i]] |= static_cast<TexelSet>(1U << i);
    return pattern;
}

} // namespace texscope::fitting
