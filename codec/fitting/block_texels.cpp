#include "fitting/block_texels.h"

#include <algorithm>

namespace texscope {

BlockTexels blockTexelsAt(const Image& image, uint32_t blockX, uint32_t blockY) {
    BlockTexels tile;
    for (uint32_t y = 0; y < 4; ++y) {
        const std::span<const Rgba> row = image.row(std::min(blockY * 4 + y, image.height() - 1));
        for (uint32_t x = 0; x < 4; ++x)
            tile[y * 4 + x] = row[std::min(blockX * 4 + x, image.width() - 1)];
    }
    return tile;
}

BlockTexels greyOf(const BlockTexels& tile, unsigned channel) {
    BlockTexels grey;
    for (unsigned i = 0; i < 16; ++i)
        grey[i] = {tile[i][channel], tile[i][channel], tile[i][channel], 255};
    return grey;
}

BlockTexels halfTwice(const BlockTexels& tile, unsigned half, bool liesAcross) {
    BlockTexels twice;
    for (unsigned i = 0; i < 8; ++i)
        twice[i] = twice[i + 8] = tile[liesAcross ? i + 8 * half : transposed(i + 8 * half)];
    return twice;
}

} // namespace texscope
