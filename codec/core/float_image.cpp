#include "core/float_image.h"

#include <algorithm>
#include <cmath>

namespace texscope {

float smallFloat(uint32_t bits, unsigned mantissaBits) {
    const uint32_t exponent = bitsOf(bits, mantissaBits, 5);
    const uint32_t mantissa = bitsOf(bits, 0, mantissaBits);
    if (exponent == 0)
        return static_cast<float>(mantissa) / static_cast<float>(1U << (14 + mantissaBits));
    return std::bit_cast<float>((exponent == 31 ? 255 : exponent + 127 - 15) << 23 | mantissa << (23 - mantissaBits));
}

float floatOfHalf(uint16_t bits) {
    const float size = smallFloat(bits, 10);
    return bits >> 15 != 0 ? -size : size;
}

uint16_t halfOfFloat(float value) {
    const uint32_t sign = std::bit_cast<uint32_t>(value) >> 31 << 15;
    const float size = std::abs(value);
    if (std::isnan(size) || size >= 65520)
        return static_cast<uint16_t>(sign | (std::isnan(size) ? 0x7E00 : 0x7C00));
    if (size < 0x1p-14F)
        return static_cast<uint16_t>(sign | static_cast<uint32_t>(std::nearbyint(size * 0x1p24F)));
    const uint32_t bits = std::bit_cast<uint32_t>(size) - ((127U - 15) << 23);
    return static_cast<uint16_t>(sign | (bits + 0xFFF + (bits >> 13 & 1)) >> 13);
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
    std::ranges::transform(image.values(), light.values().begin(), [&of = linearOfSrgb()](Rgba texel) {
        return FloatTexel{of[texel[kRed]], of[texel[kGreen]], of[texel[kBlue]],
                          static_cast<float>(texel[kAlpha]) / 255};
    });
    return light;
}

} // namespace texscope
