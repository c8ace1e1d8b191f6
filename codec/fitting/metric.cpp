#include "fitting/metric.h"

#include "blocks/channels.h"

#include <algorithm>
#include <cmath>

namespace texscope {

/// The error is `plain` times the mean square of red, green and blue, and the rest times the square of luma. The rows
/// are the square root of that form.
Metric::Metric(ErrorKind kind) {
    const double plain = kind == ErrorKind::Linear ? 1 : 0.6;
    constexpr std::array kLuma = {0.2126, 0.7152, 0.0722};
    constexpr double kLumaSquared = kLuma[0] * kLuma[0] + kLuma[1] * kLuma[1] + kLuma[2] * kLuma[2];
    const double across = std::sqrt(plain / 3);
    const double along = std::sqrt(plain / 3 + (1 - plain) * kLumaSquared) - across;
    for (unsigned r = 0; r < 3; ++r) {
        for (unsigned c = 0; c < 3; ++c)
            rows[r][c] = static_cast<float>(
                std::round(8 * 64 * ((r == c ? across : 0) + along * kLuma[r] * kLuma[c] / kLumaSquared)) / 64);
    }
}

Palette::Palette(const Shades& shades, unsigned count, const Metric& metric) : steps(count) {
    for (unsigned step = 0; step < count; ++step) {
        Metric::Point point = metric.map(shades[step]);
        for (float& value : point)
            value = static_cast<float>(static_cast<int>(value));
        terms[step] = {-2 * point[0], -2 * point[1], -2 * point[2], squaredDistance(point, {})};
    }
}

Tile tileAt(const Image& image, uint32_t blockX, uint32_t blockY) {
    Tile tile;
    for (uint32_t y = 0; y < 4; ++y) {
        const std::span<const Rgba> row = image.row(std::min(blockY * 4 + y, image.height() - 1));
        for (uint32_t x = 0; x < 4; ++x)
            tile[y * 4 + x] = row[std::min(blockX * 4 + x, image.width() - 1)];
    }
    return tile;
}

Tile greyOf(const Tile& tile, unsigned channel) {
    Tile grey;
    for (unsigned i = 0; i < 16; ++i)
        grey[i] = {tile[i][channel], tile[i][channel], tile[i][channel], 255};
    return grey;
}

Tile mirroredOnDiagonal(const Tile& tile) {
    Tile mirrored;
    for (unsigned i = 0; i < 16; ++i)
        mirrored[i] = tile[transposed(i)];
    return mirrored;
}

} // namespace texscope
