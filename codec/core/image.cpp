#include "core/image.h"

#include <cmath>

namespace texscope {

bool hasAlpha(const Image& image) {
    for (uint32_t y = 0; y < image.height(); ++y) {
        // Whole texels are combined, and tested once a row, so that the compiler can use vectors.
        uint32_t common = UINT32_MAX;
        for (const Rgba& texel : image.row(y))
            common &= std::bit_cast<uint32_t>(texel);
        if (common >> 24 != 255)
            return true;
    }
    return false;
}

const std::array<float, 256>& linearOfSrgb() {
    static const auto table = [] {
        std::array<float, 256> values{};
        for (unsigned i = 0; i < 256; ++i) {
            const double coded = i / 255.0;
            values[i] = static_cast<float>(coded <= 0.04045 ? coded / 12.92 : std::pow((coded + 0.055) / 1.055, 2.4));
        }
        return values;
    }();
    return table;
}

float srgbOfLinear(float light) {
    return light <= 0.0031308F ? light * 12.92F : 1.055F * std::pow(light, 1 / 2.4F) - 0.055F;
}

} // namespace texscope
