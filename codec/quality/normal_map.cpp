#include "quality/normal_map.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace texscope {
namespace {

double signedValue(uint8_t value) {
    return value / 127.5 - 1;
}

} // namespace

NormalMapKind normalMapKindOf(const Image& image) {
    constexpr size_t kLeastTexels = 64;
    constexpr size_t kAmpleTexels = 1 << 15;
    const std::span<const Rgba> all = image.values();
    std::array<double, 4> sums{};
    double greyInCircle = 0;
    double unitLength = 0;
    double alphaSquares = 0;
    double texels = 0;
    for (size_t i = 0; i < all.size(); i += all.size() / kAmpleTexels | 1, ++texels) {
        const Rgba texel = all[i];
        std::array<double, 4> v{};
        for (unsigned c = 0; c < 4; ++c)
            sums[c] += v[c] = signedValue(texel[c]);
        const bool isGrey = std::abs(texel[kRed] - texel[kGreen]) <= 8 && std::abs(texel[kGreen] - texel[kBlue]) <= 8;
        greyInCircle += isGrey && v[kRed] * v[kRed] + v[kAlpha] * v[kAlpha] <= 1.05 ? 1 : 0;
        unitLength += v[kBlue] > 0 && std::abs(v[0] * v[0] + v[1] * v[1] + v[2] * v[2] - 1) < 0.3 ? 1 : 0;
        alphaSquares += v[kAlpha] * v[kAlpha];
    }
    const auto isCentred = [&](unsigned c) { return std::abs(sums[c] / texels) < 0.15; };
    if (all.size() < kLeastTexels || !isCentred(kRed))
        return NormalMapKind::None;
    const double alphaVariance = alphaSquares / texels - std::pow(sums[kAlpha] / texels, 2);
    if (greyInCircle > 0.97 * texels && isCentred(kAlpha) && alphaVariance > 1e-4 && alphaVariance < 0.5)
        return NormalMapKind::GreyAndAlpha;
    return unitLength > 0.9 * texels && isCentred(kGreen) ? NormalMapKind::Xyz : NormalMapKind::None;
}

double degreesBetween(Rgba a, Rgba b, bool hasZ) {
    const auto vectorOf = [hasZ](Rgba texel) {
        const double x = signedValue(texel[kRed]);
        const double y = signedValue(texel[kGreen]);
        return std::array{x, y, hasZ ? signedValue(texel[kBlue]) : std::sqrt(std::max(0.0, 1 - x * x - y * y))};
    };
    const auto p = vectorOf(a);
    const auto q = vectorOf(b);
    const double sine = std::hypot(p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]);
    return std::atan2(sine, p[0] * q[0] + p[1] * q[1] + p[2] * q[2]) * 180 / std::numbers::pi;
}

} // namespace texscope
