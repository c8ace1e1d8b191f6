#include "blocks/atc.h"

#include "blocks/bc1.h"
#include "blocks/bc4.h"
#include "blocks/block_bits.h"
#include "blocks/channels.h"
#include "blocks/description.h"

namespace texscope {
namespace {

Tile decodeColor(uint64_t block) {
    const Rgba second = bc1::unpack565(bitsOf(block, 16, 16));
    const bool hasBlack = bitsOf(block, 15, 1) != 0;
    std::array<Rgba, 4> palette{};
    for (unsigned c = 0; c < 3; ++c) {
        const int first = widen(bitsOf(block, 10 - 5 * c, 5), 5);
        const auto values =
            hasBlack ? std::array<int, 4>{0, first - second[c] / 4, first, second[c]} : atc::steps(first, second[c]);
        for (unsigned code = 0; code < 4; ++code)
            palette[code][c] = clampToByte(values[code]);
    }
    for (Rgba& color : palette)
        color[kAlpha] = 255;
    Tile tile;
    for (unsigned i = 0; i < 16; ++i)
        tile[i] = palette[bitsOf(block, 32 + 2 * i, 2)];
    return tile;
}

Tile decodeWithExplicitAlpha(Bits128 block) {
    return withAlpha(decodeColor(block.high), bc1::explicitAlpha(block.low));
}

Tile decodeWithAlpha(Bits128 block) {
    return withAlpha(decodeColor(block.high), bc4::decode(block.low));
}

} // namespace

const BlockFormat kAtcRgbFormat{"ATC RGB", 4, 4, 8, 3, 0x8C92, decodeTileRows<uint64_t, decodeColor>, describe::atc};
const BlockFormat kAtcRgbaFormat{"ATC RGBA",
                                 4,
                                 4,
                                 16,
                                 4,
                                 0x87EE,
                                 decodeTileRows<Bits128, decodeWithAlpha>,
                                 describe::alphaAndColor<describe::bc4, describe::atc>};

const BlockFormat kAtcExplicitAlphaFormat{"ATC explicit alpha",
                                          4,
                                          4,
                                          16,
                                          4,
                                          0x8C93,
                                          decodeTileRows<Bits128, decodeWithExplicitAlpha>,
                                          describe::alphaAndColor<describe::explicitAlpha, describe::atc>};

} // namespace texscope
