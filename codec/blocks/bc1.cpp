#include "blocks/bc1.h"
#include "blocks/block_bits.h"
#include "blocks/channels.h"
#include "blocks/description.h"

namespace texscope {
namespace bc1 {
namespace {

Tile paint(const std::array<Rgba, 4>& colorByCode, uint64_t block) {
    Tile tile;
    for (unsigned i = 0; i < 16; ++i)
        tile[i] = colorByCode[bitsOf(block, 32 + 2 * i, 2)];
    return tile;
}

} // namespace

Tile decodeFourColor(uint64_t block) {
    const auto steps = line(bitsOf(block, 0, 16), bitsOf(block, 16, 16));
    return paint({steps[0], steps[3], steps[1], steps[2]}, block);
}

namespace {

template <uint8_t AlphaOfBlack>
Tile decodeEitherOrder(uint64_t block) {
    if (bitsOf(block, 0, 16) > bitsOf(block, 16, 16))
        return decodeFourColor(block);
    const Rgba first = unpack565(bitsOf(block, 0, 16));
    const Rgba second = unpack565(bitsOf(block, 16, 16));
    Rgba middle;
    for (unsigned c = 0; c < 4; ++c)
        middle[c] = static_cast<uint8_t>((first[c] + second[c]) / 2);
    return paint({first, second, middle, Rgba{0, 0, 0, AlphaOfBlack}}, block);
}

Tile decodeBc2(Bits128 block) {
    return withAlpha(decodeFourColor(block.high), explicitAlpha(block.low));
}

} // namespace

Tile decode(uint64_t block) {
    return decodeEitherOrder<255>(block);
}

TileValues explicitAlpha(uint64_t block) {
    TileValues values;
    for (unsigned i = 0; i < 16; ++i)
        values[i] = widen(bitsOf(block, 4 * i, 4), 4);
    return values;
}

} // namespace bc1

const BlockFormat kBc1Format{"BC1", 4, 4, 8, 3, 0x83F0, decodeTileRows<uint64_t, bc1::decode>, describe::bc1};

const BlockFormat kBc1RgbaFormat{"BC1 RGBA",   4, 4, 8, 4, 0x83F1, decodeTileRows<uint64_t, bc1::decodeEitherOrder<0>>,
                                 describe::bc1};
const BlockFormat kBc2Format{"BC2",
                             4,
                             4,
                             16,
                             4,
                             0x83F2,
                             decodeTileRows<Bits128, bc1::decodeBc2>,
                             describe::alphaAndColor<describe::explicitAlpha, describe::bc1>};

} // namespace texscope
