#include "transcode/to_uncompressed.h"

namespace texscope {

Tile texelsOf(const Etc1sBlocks& blocks) {
    Tile tile;
    for (unsigned i = 0; i < 16; ++i)
        tile[i] = blocks.color.endpoint.shades[blocks.color.selector.step(i)];
    if (blocks.alpha) {
        for (unsigned i = 0; i < 16; ++i)
            tile[i][kAlpha] = blocks.alpha->endpoint.shades[blocks.alpha->selector.step(i)][kGreen];
    }
    return tile;
}

void toRgba32(const etc1s::Surface& surface, const Strip& strip) {
    mapTexels(surface, strip, [](const Etc1sBlocks& blocks) { return texelsOf(blocks); });
}

void toRgba32(const uastc::Surface& surface, const Strip& strip) {
    mapTexels(surface, strip, [](const uastc::Block& block) { return block.texels(); });
}

} // namespace texscope
