#pragma once

#include "blocks/block_format.h"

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
