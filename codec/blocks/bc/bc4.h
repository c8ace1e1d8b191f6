#pragma once

#include "blocks/block_format.h"

namespace texscope {

/// BC4 and the formats that are built from its blocks.
extern const BlockFormat kBc3Format;
extern const BlockFormat kBc4Format;
extern const BlockFormat kBc5Format;

namespace bc4 {

/// The stored code of each step along the line from the first value to the second, in an eight-value block.
inline constexpr std::array<uint8_t, 8> kStoredSelectors = {0, 2, 3, 4, 5, 6, 7, 1};

/// The values by code: eight on a line if `first` is the greater, otherwise six and then 0 and 255.
[[nodiscard]] constexpr std::array<uint8_t, 8> palette(uint8_t first, uint8_t second) {
    std::array<uint8_t, 8> values = {first, second, 0, 0, 0, 0, 0, 255};
    if (first > second) {
        for (unsigned step = 1; step < 7; ++step)
            values[step + 1] = static_cast<uint8_t>((first * (7 - step) + second * step) / 7);
    } else {
        for (unsigned step = 1; step < 5; ++step)
            values[step + 1] = static_cast<uint8_t>((first * (5 - step) + second * step) / 5);
    }
    return values;
}

/// `codes` has three bits for each texel, row by row.
[[nodiscard]] constexpr uint64_t pack(uint8_t first, uint8_t second, uint64_t codes) {
    return first | uint64_t{second} << 8 | codes << 16;
}

} // namespace bc4
} // namespace texscope
