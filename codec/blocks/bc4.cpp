#include "blocks/bc4.h"

#include "blocks/bc1.h"
#include "blocks/block_bits.h"
#include "blocks/channels.h"

#include "blocks/description.h"
#include <algorithm>

namespace texscope {
namespace bc4 {

TileValues decode(uint64_t block) {
    const auto values = palette(static_cast<uint8_t>(block), static_cast<uint8_t>(block >> 8));
    TileValues tile;
    for (unsigned i = 0; i < 16; ++i)
        tile[i] = values[bitsOf(block, 16 + 3 * i, 3)];
    return tile;
}

uint64_t fit(const TileValues& values) {
    const auto [smallest, largest] = std::ranges::minmax(values);
    const uint32_t span = largest - smallest;
    if (span == 0)
        return pack(largest, smallest, 0);
    uint64_t codes = 0;
    for (unsigned i = 0; i < 16; ++i) {
        // Rounds to the nearest step. The 4 makes up for the truncation in the palette.
        const uint32_t stepsUp = std::min(7U, ((values[i] - smallest) * 14U + 4 + span) / (2 * span));
        codes |= uint64_t{kCodeOfStep[7 - stepsUp]} << 3 * i;
    }
    return pack(largest, smallest, codes);
}

} // namespace bc4

namespace {

Tile decodeBc3(Bits128 block) {
    return withAlpha(bc1::decodeFourColor(block.high), bc4::decode(block.low));
}

Tile decodeBc4(uint64_t block) {
    return fromRedGreen(bc4::decode(block), {});
}

Tile decodeBc5(Bits128 block) {
    return fromRedGreen(bc4::decode(block.low), bc4::decode(block.high));
}

} // namespace

const BlockFormat kBc3Format{"BC3",
                             4,
                             4,
                             16,
                             4,
                             0x83F3,
                             decodeTileRows<Bits128, decodeBc3>,
                             describe::alphaAndColor<describe::bc4, describe::bc1>};
const BlockFormat kBc4Format{"BC4", 4, 4, 8, 1, 0x8DBB, decodeTileRows<uint64_t, decodeBc4>, describe::bc4};
const BlockFormat kBc5Format{
    "BC5", 4, 4, 16, 2, 0x8DBD, decodeTileRows<Bits128, decodeBc5>, describe::redAndGreen<describe::bc4>};

} // namespace texscope
