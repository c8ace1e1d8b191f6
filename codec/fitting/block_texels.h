#pragma once

#include "blocks/channels.h"

namespace texscope {

/// The blocks of texels that encoders are given.

/// A block with the image's last row and column repeated where it reaches past them.
[[nodiscard]] BlockTexels blockTexelsAt(const Image& image, uint32_t blockX, uint32_t blockY);
/// One channel in red, green and blue.
[[nodiscard]] BlockTexels greyOf(const BlockTexels& tile, unsigned channel);
/// One half of a block, twice over, so that it can be fitted like a whole one. Texel i of a half lying across is
/// texel `i + 8 × half`; an upright one is mirrored on the diagonal first.
[[nodiscard]] BlockTexels halfTwice(const BlockTexels& tile, unsigned half, bool liesAcross);

} // namespace texscope
