#include "blocks/line_fit.h"

#include <algorithm>
#include <cmath>

namespace texscope::line_fit {
namespace {

int along(Rgba color, const Axis& axis) {
    return color[0] * axis[0] + color[1] * axis[1] + color[2] * axis[2];
}

} // namespace

bool Spread::isSolid() const {
    return smallest[0] == largest[0] && smallest[1] == largest[1] && smallest[2] == largest[2];
}

Vector Spread::stretch(const Vector& v, float scale) const {
    Vector result{};
    for (unsigned row = 0; row < 3; ++row) {
        for (unsigned c = 0; c < 3; ++c)
            result[row] += v[c] * (static_cast<float>(covariance[row][c]) * scale);
    }
    return result;
}

Spread spreadOf(const Tile& tile) {
    Spread spread{tile[0], tile[0], {}, {}};
    std::array<std::array<int16_t, 16>, 3> centered{};
    for (unsigned c = 0; c < 3; ++c) {
        unsigned sum = 0;
        for (const Rgba& texel : tile) {
            spread.smallest[c] = std::min(spread.smallest[c], texel[c]);
            spread.largest[c] = std::max(spread.largest[c], texel[c]);
            sum += texel[c];
        }
        spread.mean[c] = static_cast<uint8_t>((sum + 8) / 16);
        for (unsigned i = 0; i < 16; ++i)
            centered[c][i] = static_cast<int16_t>(tile[i][c] - spread.mean[c]);
    }
    for (unsigned a = 0; a < 3; ++a) {
        for (unsigned b = a; b < 3; ++b) {
            int sum = 0;
            for (unsigned i = 0; i < 16; ++i)
                sum += centered[a][i] * centered[b][i];
            spread.covariance[a][b] = spread.covariance[b][a] = sum;
        }
    }
    return spread;
}

Axis toAxis(const Vector& direction, float size, float shortest) {
    const float longest = std::max({std::abs(direction[0]), std::abs(direction[1]), std::abs(direction[2])});
    if (longest < shortest)
        return {306, 601, 117};
    const float scale = size / longest;
    return {static_cast<int>(direction[0] * scale), static_cast<int>(direction[1] * scale),
            static_cast<int>(direction[2] * scale)};
}

std::array<Rgba, 2> extremes(const Tile& tile, const Axis& axis, Tie highestTie) {
    // The texel's number rides in the low bits of its key and settles ties.
    const int tieMask = highestTie == Tie::Last ? 0 : 15;
    int lowest = INT32_MAX;
    int highest = INT32_MIN;
    for (int i = 0; i < 16; ++i) {
        const int key = along(tile[static_cast<size_t>(i)], axis) * 16;
        lowest = std::min(lowest, key + i);
        highest = std::max(highest, key + (i ^ tieMask));
    }
    return {tile[static_cast<size_t>(lowest & 15)], tile[static_cast<size_t>((highest & 15) ^ tieMask)]};
}

TileValues nearestSteps(const Tile& tile, const std::array<Rgba, 4>& line) {
    const Axis axis = {line[3][0] - line[0][0], line[3][1] - line[0][1], line[3][2] - line[0][2]};
    std::array<int, 3> borders{};
    for (unsigned i = 0; i < 3; ++i)
        borders[i] = along(line[i], axis) + along(line[i + 1], axis);
    TileValues steps;
    for (unsigned i = 0; i < 16; ++i) {
        // A texel on an outer border goes outwards, which gives the solver more to hold on to.
        const int place = 2 * along(tile[i], axis);
        steps[i] = static_cast<uint8_t>(int{place > borders[0]} + int{place >= borders[1]} + int{place >= borders[2]});
    }
    return steps;
}

std::optional<std::array<Vector, 2>> solveEnds(const Tile& tile, const TileValues& steps, float unit) {
    // The normal equations, with weights counted in thirds.
    int farFar = 0;
    int farNear = 0;
    int nearNear = 0;
    Axis farSum{};
    Axis nearSum{};
    for (unsigned i = 0; i < 16; ++i) {
        const int far = steps[i];
        const int near = 3 - far;
        farFar += far * far;
        farNear += far * near;
        nearNear += near * near;
        for (unsigned c = 0; c < 3; ++c) {
            farSum[c] += far * tile[i][c];
            nearSum[c] += near * tile[i][c];
        }
    }
    const int determinant = farFar * nearNear - farNear * farNear;
    if (determinant == 0)
        return std::nullopt;

    const float factor = 3 / unit / static_cast<float>(determinant);
    const auto term = [&](int coefficient, int sum) {
        return static_cast<float>(coefficient) * factor * static_cast<float>(sum);
    };
    std::array<Vector, 2> ends{};
    for (unsigned c = 0; c < 3; ++c) {
        ends[0][c] = term(-farNear, farSum[c]) + term(farFar, nearSum[c]);
        ends[1][c] = term(nearNear, farSum[c]) + term(-farNear, nearSum[c]);
    }
    return ends;
}

uint32_t packCodes(const TileValues& steps, const std::array<uint8_t, 4>& codeOfStep) {
    uint32_t codes = 0;
    for (unsigned i = 0; i < 16; ++i)
        codes |= uint32_t{codeOfStep[steps[i]]} << 2 * i;
    return codes;
}

} // namespace texscope::line_fit
