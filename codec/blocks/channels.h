#pragma once

#include "blocks/block_format.h"

namespace texscope {

[[nodiscard]] inline BlockValues channelOf(const BlockTexels& tile, unsigned channel) {
    BlockValues values;
    for (unsigned i = 0; i < 16; ++i)
        values[i] = tile[i][channel];
    return values;
}

[[nodiscard]] inline BlockTexels withAlpha(BlockTexels tile, const BlockValues& alpha) {
    for (unsigned i = 0; i < 16; ++i)
        tile[i][kAlpha] = alpha[i];
    return tile;
}

template <class T>
[[nodiscard]] constexpr std::array<T, 16> uniformTexels(T value) {
    std::array<T, 16> tile{};
    tile.fill(value);
    return tile;
}

/// Swaps rows and columns in a texel's number.
[[nodiscard]] constexpr unsigned transposed(unsigned texel) {
    return (texel & 3) << 2 | texel >> 2;
}

template <class T>
[[nodiscard]] constexpr std::array<T, 16> mirroredOnDiagonal(const std::array<T, 16>& tile) {
    std::array<T, 16> mirrored{};
    for (unsigned i = 0; i < 16; ++i)
        mirrored[i] = tile[transposed(i)];
    return mirrored;
}

/// The code of each texel's step, row by row: in two bits for four steps, and in three for eight.
template <size_t Steps>
[[nodiscard]] constexpr auto packSelectors(const BlockValues& steps,
                                           const std::array<uint8_t, Steps>& storedSelectorOf) {
    using Word = std::conditional_t<Steps == 4, uint32_t, uint64_t>;
    Word codes = 0;
    for (unsigned i = 0; i < 16; ++i)
        codes |= Word{storedSelectorOf[steps[i]]} << (Steps == 4 ? 2 : 3) * i;
    return codes;
}

/// The first entry of `palette` that is nearest to `value`.
template <class T, size_t Size>
[[nodiscard]] constexpr uint8_t nearestEntry(const std::array<T, Size>& palette, int value) {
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
