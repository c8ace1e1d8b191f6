#include "transcode/to_uncompressed.h"

#include "blocks/bc1.h"
#include "blocks/uncompressed.h"

namespace texscope {
namespace {

Tile texelsOf(const uastc::Block& block) {
    return block.texels();
}

uint16_t packRgb565(Rgba color) {
    return static_cast<uint16_t>(bc1::nearest565(color));
}

uint16_t packBgr565(Rgba color) {
    return packRgb565(swapRedAndBlue(color));
}

template <uint16_t (*Pack)(Rgba), class Surface>
void mapWords(const Surface& surface, const Strip& strip) {
    mapTexels(surface, strip, [](const auto& block) {
        std::array<uint16_t, 16> words{};
        std::ranges::transform(texelsOf(block), words.begin(), Pack);
        return words;
    });
}

} // namespace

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

void toRgb565(const etc1s::Surface& surface, const Strip& strip) {
    mapWords<packRgb565>(surface, strip);
}

void toRgb565(const uastc::Surface& surface, const Strip& strip) {
    mapWords<packRgb565>(surface, strip);
}

void toBgr565(const etc1s::Surface& surface, const Strip& strip) {
    mapWords<packBgr565>(surface, strip);
}

void toBgr565(const uastc::Surface& surface, const Strip& strip) {
    mapWords<packBgr565>(surface, strip);
}

void toRgba4444(const etc1s::Surface& surface, const Strip& strip) {
    mapWords<nearest4444>(surface, strip);
}

void toRgba4444(const uastc::Surface& surface, const Strip& strip) {
    mapWords<nearest4444>(surface, strip);
}

} // namespace texscope
