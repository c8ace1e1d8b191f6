#include "core/float_image.h"

#include <algorithm>
#include <cmath>

namespace texscope {
namespace {

/// A half and a float (IEEE 754 binary16 and binary32) differ only in how many bits each field has.
constexpr unsigned kHalfMantissaBits = 10;
constexpr uint32_t kHalfExponentBias = 15;
constexpr uint32_t kHalfInfiniteExponent = 31;
constexpr unsigned kFloatMantissaBits = 23;
constexpr uint32_t kFloatExponentBias = 127;
constexpr uint32_t kFloatInfiniteExponent = 255;

/// The bits of a half without its sign.
uint32_t halfOfMagnitude(float magnitude) {
    constexpr uint32_t kNan = 0x7E00;
    constexpr uint32_t kInfinity = 0x7C00;
    constexpr float kRoundsToInfinity = 65520;
    constexpr float kSmallestNormal = 0x1p-14F;
    constexpr float kSubnormalsInOne = 0x1p24F;
    if (std::isnan(magnitude))
        return kNan;
    if (magnitude >= kRoundsToInfinity)
        return kInfinity;
    if (magnitude < kSmallestNormal)
        return static_cast<uint32_t>(std::nearbyint(magnitude * kSubnormalsInOne));

    constexpr unsigned kDroppedBits = kFloatMantissaBits - kHalfMantissaBits;
    const uint32_t rebiased =
        std::bit_cast<uint32_t>(magnitude) - ((kFloatExponentBias - kHalfExponentBias) << kFloatMantissaBits);
    // Adding just under a half, and one more if the kept part is odd, sends a tie to the even side.
    constexpr uint32_t kJustUnderHalf = (1U << (kDroppedBits - 1)) - 1;
    return (rebiased + kJustUnderHalf + bitsOf(rebiased, kDroppedBits, 1)) >> kDroppedBits;
}

} // namespace

float smallFloat(uint32_t bits, unsigned mantissaBits) {
    const uint32_t exponent = bitsOf(bits, mantissaBits, 5);
    const uint32_t mantissa = bitsOf(bits, 0, mantissaBits);
    if (exponent == 0)
        return static_cast<float>(mantissa) / static_cast<float>(1U << (kHalfExponentBias - 1 + mantissaBits));
    const uint32_t floatExponent =
        exponent == kHalfInfiniteExponent ? kFloatInfiniteExponent : exponent + kFloatExponentBias - kHalfExponentBias;
    return std::bit_cast<float>(floatExponent << kFloatMantissaBits | mantissa << (kFloatMantissaBits - mantissaBits));
}

float floatOfHalf(uint16_t bits) {
    const float magnitude = smallFloat(bits, kHalfMantissaBits);
    return bits >> 15 != 0 ? -magnitude : magnitude;
}

uint16_t halfOfFloat(float value) {
    const uint32_t sign = std::signbit(value) ? 0x8000 : 0;
    return static_cast<uint16_t>(sign | halfOfMagnitude(std::abs(value)));
}

Image toneMapped(const FloatImage& image) {
    Image mapped(image.extent());
    std::ranges::transform(image.values(), mapped.values().begin(), [](const FloatTexel& texel) {
        const auto map = [](float value) {
            const float light = std::max(finite(value), 0.0F);
            return toByte(srgbOfLinear(light / (1 + light)));
        };
        return Rgba{map(texel[kRed]), map(texel[kGreen]), map(texel[kBlue]), toByte(texel[kAlpha])};
    });
    return mapped;
}

FloatImage lightOf(const Image& image) {
    FloatImage light(image.extent());
    const std::array<float, 256>& linear = linearOfSrgb();
    std::ranges::transform(image.values(), light.values().begin(), [&](Rgba texel) {
        return FloatTexel{linear[texel[kRed]], linear[texel[kGreen]], linear[texel[kBlue]],
                          static_cast<float>(texel[kAlpha]) / 255};
    });
    return light;
}

} // namespace texscope
