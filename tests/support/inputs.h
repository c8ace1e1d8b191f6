// Bytes and images that tests make for themselves.
#pragma once

#include "core/image.h"

#include <QByteArray>

#include <algorithm>
#include <memory>
#include <random>

namespace texscope::test {

inline ByteBuffer bytesOfHex(const char* hex) {
    const QByteArray bytes = QByteArray::fromHex(hex);
    return {bytes.begin(), bytes.end()};
}

inline ByteBuffer randomBytes(uint64_t count, uint32_t seed = 1) {
    std::mt19937 random(seed);
    ByteBuffer bytes(count);
    std::ranges::generate(bytes, [&] { return static_cast<uint8_t>(random()); });
    return bytes;
}

template <class TexelAt>
std::shared_ptr<const Image> drawn(Extent extent, const TexelAt& texelAt) {
    auto image = std::make_shared<Image>(extent);
    for (uint32_t i = 0; i < extent.area(); ++i)
        image->values()[i] = texelAt(i % extent.width, i / extent.width);
    return image;
}

inline std::shared_ptr<const Image> noise(Extent extent, uint32_t seed = 1) {
    auto image = std::make_shared<Image>(extent);
    std::ranges::copy(randomBytes(image->bytes().size(), seed), image->bytes().begin());
    return image;
}

} // namespace texscope::test
