// BC4 (chapter "RGTC Compressed Texture Image Formats", section "BC4 unsigned").
//
//     Bits  0 to  7   first endpoint
//           8 to 15   second endpoint
//          16 to 63   a stored selector of three bits for each texel, row by row
//
// BC5 is two such blocks, for red and for green (section "BC5 unsigned"). BC3 is one for alpha, and then a BC1 block
// that always has four colours (section "BC3"). decoding/row_decoders.cpp decodes all three.

#pragma once

#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kBc3Format;
extern const BlockFormat kBc4Format;
extern const BlockFormat kBc5Format;

namespace bc4 {

/// The stored form of each selector, from the first endpoint to the second, in a block of eight values.
inline constexpr std::array<uint8_t, 8> kStoredSelectors = {0, 2, 3, 4, 5, 6, 7, 1};

/// The values by stored selector: eight on a line if `first` is the greater, otherwise six and then 0 and 255.
[[nodiscard]] constexpr std::array<uint8_t, 8> palette(uint8_t first, uint8_t second) {
    std::array<uint8_t, 8> values = {first, second, 0, 0, 0, 0, 0, 255};
    if (first > second) {
        for (unsigned selector = 1; selector < 7; ++selector)
            values[selector + 1] = static_cast<uint8_t>((first * (7 - selector) + second * selector) / 7);
    } else {
        for (unsigned selector = 1; selector < 5; ++selector)
            values[selector + 1] = static_cast<uint8_t>((first * (5 - selector) + second * selector) / 5);
    }
    return values;
}

/// `storedSelectors` has three bits for each texel, row by row.
[[nodiscard]] constexpr uint64_t pack(uint8_t first, uint8_t second, uint64_t storedSelectors) {
    return first | uint64_t{second} << 8 | storedSelectors << 16;
}

BlockFields describeBlock(const BlockFormat& format, Bytes block);

} // namespace bc4
} // namespace texscope
