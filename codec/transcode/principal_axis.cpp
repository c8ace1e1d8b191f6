#include "transcode/principal_axis.h"

#include <algorithm>
#include <cmath>

namespace texscope {
namespace {

using Vector = std::array<float, 4>;

float dot(const Vector& a, const Vector& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

Vector scaled(Vector v, float by) {
    for (float& component : v)
        component *= by;
    return v;
}

Vector normalized(const Vector& v) {
    const float square = dot(v, v);
    return square != 0 ? scaled(v, 1 / std::sqrt(square)) : v;
}

Vector directionOf(const std::array<Vector, 16>& offsets) {
    Vector estimate{};
    for (unsigned i = 0; i < 16; ++i) {
        const Vector towards = normalized(i == 0 ? offsets[0] : estimate);
        for (unsigned c = 0; c < 4; ++c)
            estimate[c] += dot(scaled(offsets[i], offsets[i][c]), towards);
    }
    estimate = normalized(estimate);
    return dot(estimate, estimate) < 0.5F ? Vector{0.5F, 0.5F, 0.5F, 0.5F} : estimate;
}

} // namespace

std::array<UnitColor, 2> endsOnPrincipalAxis(const Tile& texels) {
    Vector sum{};
    for (const Rgba texel : texels) {
        for (unsigned c = 0; c < 4; ++c)
            sum[c] += static_cast<float>(texel[c]);
    }
    std::array<Vector, 16> offsets{};
    for (unsigned i = 0; i < 64; ++i)
        offsets[i / 4][i % 4] = static_cast<float>(texels[i / 4][i % 4]) - sum[i % 4] / 16;
    const Vector direction = directionOf(offsets);
    std::array<float, 16> along{};
    std::ranges::transform(offsets, along.begin(), [&](const Vector& offset) { return dot(offset, direction); });
    const Vector mean = scaled(sum, 1.0F / (16 * 255));
    const auto pointAt = [&](float distance) {
        UnitColor point = scaled(direction, distance * (1.0F / 255));
        for (unsigned c = 0; c < 4; ++c)
            point[c] = std::clamp(mean[c] + point[c], 0.0F, 1.0F);
        return point;
    };
    const UnitColor first = pointAt(std::ranges::min(along));
    const UnitColor second = pointAt(std::ranges::max(along));
    return first[kAlpha] > second[kAlpha] ? std::array{second, first} : std::array{first, second};
}

} // namespace texscope
