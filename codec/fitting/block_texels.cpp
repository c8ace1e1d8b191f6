#include "fitting/block_texels.h"

#include "fitting/metric.h"

#include <algorithm>

namespace texscope {

BlockTexels blockTexelsAt(const Image& image, uint32_t blockX, uint32_t blockY) {
    BlockTexels texels;
    for (uint32_t y = 0; y < 4; ++y) {
        const std::span<const Rgba> row = image.row(std::min(blockY * 4 + y, image.height() - 1));
        for (uint32_t x = 0; x < 4; ++x)
            texels[y * 4 + x] = row[std::min(blockX * 4 + x, image.width() - 1)];
    }
    return texels;
}

BlockTexels greyOf(const BlockTexels& texels, unsigned channel) {
    BlockTexels grey;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i)
        grey[i] = {texels[i][channel], texels[i][channel], texels[i][channel], 255};
    return grey;
}

BlockTexels halfTwice(const BlockTexels& texels, unsigned half, HalfLayout layout) {
    BlockTexels twice;
    for (unsigned i = 0; i < kTexelsInHalf; ++i) {
        twice[i] = texels[texelOfHalf(half, i, layout)];
        twice[kTexelsInHalf + i] = twice[i];
    }
    return twice;
}

} // namespace texscope
