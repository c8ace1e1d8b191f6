#pragma once

#include "blocks/block_format.h"

/// What the formats' `describeBlock` functions share to put a block's fields in words.
namespace texscope::describe {

/// "3 0 255".
[[nodiscard]] std::string numbers(Bytes values);
/// Rows of `width` numbers, each on a line.
[[nodiscard]] std::string perTexel(Bytes values, size_t width = 4);
/// The same for the 16 numbers of `bits` bits each that `packed` holds, from its lowest bit.
[[nodiscard]] std::string packedPerTexel(uint64_t packed, unsigned bits);

/// The colour in the lowest bits of `word`.
[[nodiscard]] std::string color565(uint64_t word);
[[nodiscard]] std::string color555(uint64_t word);

/// The fields of a block's two halves, each under the name of its half.
[[nodiscard]] BlockFields joined(std::string_view firstName, BlockFields first, std::string_view secondName,
                                 const BlockFields& second);

template <auto Alpha, auto Color>
BlockFields alphaAndColor(const BlockFormat& format, Bytes block) {
    return joined("Alpha", Alpha(format, block.first(8)), "Colour", Color(format, block.last(8)));
}

template <auto Channel>
BlockFields redAndGreen(const BlockFormat& format, Bytes block) {
    return joined("Red", Channel(format, block.first(8)), "Green", Channel(format, block.last(8)));
}

} // namespace texscope::describe
