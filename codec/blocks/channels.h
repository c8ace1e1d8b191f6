#pragma once

#include "blocks/block_format.h"
#include <algorithm>

namespace texscope {

[[nodiscard]] inline TileValues channelOf(const Tile& tile, unsigned channel) {
    TileValues values;
    for (unsigned i = 0; i < 16; ++i)
        values[i] = tile[i][channel];
    return values;
}

[[nodiscard]] inline Tile withAlpha(Tile tile, const TileValues& alpha) {
    for (unsigned i = 0; i < 16; ++i)
        tile[i][kAlpha] = alpha[i];
    return tile;
}

[[nodiscard]] inline Tile fromRedGreen(const TileValues& red, const TileValues& green) {
    Tile tile;
    for (unsigned i = 0; i < 16; ++i)
        tile[i] = {red[i], green[i], 0, 255};
    return tile;
}

/// The smallest and the largest value of each channel.
[[nodiscard]] inline std::array<Rgba, 2> boundsOf(const Tile& tile) {
    // Whole rows first, which compilers turn into vector code.
    const auto rows = std::bit_cast<std::array<std::array<uint8_t, 16>, 4>>(tile);
    std::array<uint8_t, 16> low;
    std::array<uint8_t, 16> high;
    for (unsigned i = 0; i < 16; ++i) {
        low[i] = std::min(std::min(rows[0][i], rows[1][i]), std::min(rows[2][i], rows[3][i]));
        high[i] = std::max(std::max(rows[0][i], rows[1][i]), std::max(rows[2][i], rows[3][i]));
    }
    std::array<Rgba, 2> bounds;
    for (unsigned c = 0; c < 4; ++c) {
        bounds[0][c] = std::min(std::min(low[c], low[c + 4]), std::min(low[c + 8], low[c + 12]));
        bounds[1][c] = std::max(std::max(high[c], high[c + 4]), std::max(high[c + 8], high[c + 12]));
    }
    return bounds;
}

template <class T>
[[nodiscard]] constexpr std::array<T, 16> uniformTile(T value) {
    std::array<T, 16> tile{};
    tile.fill(value);
    return tile;
}

/// Swaps rows and columns in a texel's number.
[[nodiscard]] constexpr unsigned transposed(unsigned texel) {
    return (texel & 3) << 2 | texel >> 2;
}

/// The first entry of `palette` that is nearest to `value`.
template <class T, size_t Size>
[[nodiscard]] constexpr uint8_t nearestCode(const std::array<T, Size>& palette, int value) {
    static_assert(Size <= 256);
    int best = INT32_MAX;
    for (size_t code = 0; code < Size; ++code) {
        const int distance = palette[code] > value ? palette[code] - value : value - palette[code];
        const int key = distance << 8 | static_cast<int>(code);
        best = key < best ? key : best;
    }
    return static_cast<uint8_t>(best & 255);
}

} // namespace texscope
