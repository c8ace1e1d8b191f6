#pragma once

#include "blocks/block_format.h"

/// A block's fields in words: the `describe` of each format.
namespace texscope::describe {

/// "3 0 255".
[[nodiscard]] std::string numbers(Bytes values);
/// Rows of `width` numbers, each on a line.
[[nodiscard]] std::string perTexel(Bytes values, size_t width = 4);

BlockFields bc1(const BlockFormat& format, Bytes block);
BlockFields bc4(const BlockFormat& format, Bytes block);
BlockFields explicitAlpha(const BlockFormat& format, Bytes block);
BlockFields bc7(const BlockFormat& format, Bytes block);
BlockFields etc(const BlockFormat& format, Bytes block);
BlockFields eac(const BlockFormat& format, Bytes block);
BlockFields atc(const BlockFormat& format, Bytes block);
BlockFields fxt1(const BlockFormat& format, Bytes block);
BlockFields pvrtc(const BlockFormat& format, Bytes block);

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
