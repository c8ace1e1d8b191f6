#include "quality/premultiplying.h"

namespace texscope {
namespace {

constexpr unsigned kByteValues = 256;

uint8_t product(unsigned value, unsigned alpha, Premultiplying method) {
    if (method == Premultiplying::StoredValues)
        return narrow(value, alpha);
    return toByte(srgbOfLinear(linearOfSrgb()[value] * static_cast<float>(alpha) / 255));
}

} // namespace

std::shared_ptr<const Image> premultiplied(std::shared_ptr<const Image> image, Premultiplying method) {
    if (method == Premultiplying::None)
        return image;
    // A power function for each texel would take seconds on a large image.
    Grid<uint8_t> products(kByteValues, kByteValues);
    for (unsigned alpha = 0; alpha < kByteValues; ++alpha) {
        for (unsigned value = 0; value < kByteValues; ++value)
            products.row(alpha)[value] = product(value, alpha, method);
    }

    auto result = std::make_shared<Image>(*image);
    for (Rgba& texel : result->values()) {
        const std::span<const uint8_t> scaled = products.row(texel[kAlpha]);
        texel = {scaled[texel[kRed]], scaled[texel[kGreen]], scaled[texel[kBlue]], texel[kAlpha]};
    }
    return result;
}

uint64_t colorDistance(const Image& first, const Image& second) {
    uint64_t sum = 0;
    for (size_t i = 0; i < first.values().size(); ++i) {
        for (unsigned c = 0; c < kAlpha; ++c) {
            const int difference = first.values()[i][c] - second.values()[i][c];
            sum += static_cast<uint32_t>(difference * difference);
        }
    }
    return sum;
}

} // namespace texscope
