#include "blocks/eac.h"

#include "blocks/block_bits.h"
#include "blocks/description.h"
#include "blocks/etc.h"

namespace texscope {
namespace eac {
namespace {

TileValues paint(const std::array<uint8_t, 8>& valueByCode, uint64_t block) {
    const uint64_t codes = byteSwap(block);
    TileValues tile;
    for (unsigned i = 0; i < 16; ++i)
        tile[i] = valueByCode[bitsOf(codes, codeShift(i), 3)];
    return tile;
}

Scale scaleOf(uint64_t block) {
    return Scale::fromBytes(static_cast<uint8_t>(block), static_cast<uint8_t>(block >> 8));
}

TileValues decode11(uint64_t block) {
    std::array<uint8_t, 8> valueByCode{};
    std::ranges::transform(palette11(scaleOf(block)), valueByCode.begin(),
                           [](int value) { return static_cast<uint8_t>((value * 255 + kLargest11 / 2) / kLargest11); });
    return paint(valueByCode, block);
}

} // namespace

uint64_t packNearest(Scale scale, const TileValues& values) {
    const auto valueByCode = palette(scale);
    uint64_t codes = 0;
    for (unsigned i = 0; i < 16; ++i)
        codes |= uint64_t{nearestCode(valueByCode, values[i])} << codeShift(i);
    return pack(scale, codes);
}

uint8_t centeredBase(unsigned table, uint8_t smallest, uint8_t largest) {
    const int below = -modifier(table, 3);
    const int span = below + modifier(table, 7); // Always odd, so rounding meets no tie.
    return static_cast<uint8_t>(smallest + ((largest - smallest) * below + span / 2) / span);
}

TileValues decodeAlpha(uint64_t block) {
    return paint(palette(scaleOf(block)), block);
}

} // namespace eac

namespace {

Tile decodeEtc2Rgba(Bits128 block) {
    return withAlpha(etc::decode(block.high), eac::decodeAlpha(block.low));
}

Tile decodeR11(uint64_t block) {
    return fromRedGreen(eac::decode11(block), {});
}

Tile decodeRg11(Bits128 block) {
    return fromRedGreen(eac::decode11(block.low), eac::decode11(block.high));
}

} // namespace

const BlockFormat kEtc2RgbaFormat{"ETC2 RGBA",
                                  4,
                                  4,
                                  16,
                                  4,
                                  0x9278,
                                  decodeTileRows<Bits128, decodeEtc2Rgba>,
                                  describe::alphaAndColor<describe::eac, describe::etc>};
const BlockFormat kEacR11Format{"EAC R11", 4, 4, 8, 1, 0x9270, decodeTileRows<uint64_t, decodeR11>, describe::eac};
const BlockFormat kEacRg11Format{
    "EAC RG11", 4, 4, 16, 2, 0x9272, decodeTileRows<Bits128, decodeRg11>, describe::redAndGreen<describe::eac>};

} // namespace texscope
