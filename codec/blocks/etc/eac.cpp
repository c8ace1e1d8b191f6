#include "blocks/etc/eac.h"

#include "blocks/block_bits.h"
#include "blocks/description.h"
#include "blocks/etc/etc.h"
#include "blocks/row_decoders.h"

namespace texscope {
namespace eac {

uint64_t packNearest(Scale scale, const BlockValues& values) {
    const auto valueByCode = palette(scale);
    uint64_t codes = 0;
    for (unsigned i = 0; i < 16; ++i)
        codes |= uint64_t{nearestEntry(valueByCode, values[i])} << selectorShift(i);
    return pack(scale, codes);
}

uint8_t centeredBase(unsigned table, uint8_t smallest, uint8_t largest) {
    const int below = -modifier(table, 3);
    const int span = below + modifier(table, 7); // Always odd, so rounding meets no tie.
    return static_cast<uint8_t>(smallest + ((largest - smallest) * below + span / 2) / span);
}

BlockValues decodeAlpha(uint64_t block) {
    const auto valueByCode = palette(Scale::fromBytes(static_cast<uint8_t>(block), static_cast<uint8_t>(block >> 8)));
    BlockValues tile;
    for (unsigned i = 0; i < 16; ++i)
        tile[i] = valueByCode[bitsOf(byteSwap(block), selectorShift(i), 3)];
    return tile;
}

} // namespace eac

const BlockFormat kEtc2RgbaFormat{"ETC2 RGBA",
                                  4,
                                  4,
                                  16,
                                  4,
                                  0x9278,
                                  decodeRowsAs<RowFormat::Etc2Rgba>,
                                  describe::alphaAndColor<describe::eac, describe::etc>};
const BlockFormat kEacR11Format{"EAC R11", 4, 4, 8, 1, 0x9270, decodeRowsAs<RowFormat::EacR11>, describe::eac};
const BlockFormat kEacRg11Format{
    "EAC RG11", 4, 4, 16, 2, 0x9272, decodeRowsAs<RowFormat::EacRg11>, describe::redAndGreen<describe::eac>};

} // namespace texscope
