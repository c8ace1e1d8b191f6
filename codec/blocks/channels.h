#pragma once

#include "blocks/block_format.h"

namespace texscope {

[[nodiscard]] inline BlockValues channelOf(const BlockTexels& texels, unsigned channel) {
    BlockValues values;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        values[texel] = texels[texel][channel];
    return values;
}

[[nodiscard]] inline BlockTexels withAlpha(BlockTexels texels, const BlockValues& alpha) {
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        texels[texel][kAlpha] = alpha[texel];
    return texels;
}

template <class T>
[[nodiscard]] constexpr std::array<T, 16> uniformTexels(T value) {
    std::array<T, 16> texels{};
    texels.fill(value);
    return texels;
}

/// Swaps rows and columns in a texel's number.
[[nodiscard]] constexpr unsigned transposed(unsigned texel) {
    return (texel & 3) << 2 | texel >> 2;
}

template <class T>
[[nodiscard]] constexpr std::array<T, 16> mirroredOnDiagonal(const std::array<T, 16>& texels) {
    std::array<T, 16> mirrored{};
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        mirrored[texel] = texels[transposed(texel)];
    return mirrored;
}

/// Packs the stored form of each texel's selector, row by row: in two bits for four values, or three for eight.
template <size_t Count>
[[nodiscard]] constexpr auto packSelectors(const BlockValues& selectors,
                                           const std::array<uint8_t, Count>& storedSelectorOf) {
    static_assert(Count == 4 || Count == 8);
    using Word = std::conditional_t<Count == 4, uint32_t, uint64_t>;
    constexpr unsigned kBits = Count == 4 ? 2 : 3;
    Word packed = 0;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        packed |= Word{storedSelectorOf[selectors[texel]]} << kBits * texel;
    return packed;
}

/// The index of the first entry of `palette` that is nearest to `value`.
template <class T, size_t Size>
[[nodiscard]] constexpr uint8_t nearestEntry(const std::array<T, Size>& palette, int value) {
    static_assert(Size <= 256);
    // With the index below the distance in one number, a minimum finds both without a branch.
    int best = INT32_MAX;
    for (size_t index = 0; index < Size; ++index) {
        const int distance = palette[index] > value ? palette[index] - value : value - palette[index];
        const int key = distance << 8 | static_cast<int>(index);
        best = key < best ? key : best;
    }
    return static_cast<uint8_t>(best & 255);
}

} // namespace texscope
