#include "blocks/signed/signed_channels.h"

#include "blocks/block_bits.h"
#include "blocks/description.h"
#include "blocks/etc/eac.h"

namespace texscope {
namespace {

using Channel = std::array<float, 16>;

/// -128 stands for the same as -127.
int symmetric(uint64_t byte) {
    return std::max<int>(static_cast<int8_t>(byte), -127);
}

Channel decodeBc4(uint64_t block) {
    const auto first = static_cast<float>(symmetric(block)) / 127;
    const auto second = static_cast<float>(symmetric(block >> 8)) / 127;
    const unsigned steps = static_cast<int8_t>(block) > static_cast<int8_t>(block >> 8) ? 7 : 5;
    std::array<float, 8> palette = {first, second, 0, 0, 0, 0, -1, 1};
    for (unsigned step = 1; step < steps; ++step)
        palette[step + 1] = first + (second - first) * static_cast<float>(step) / static_cast<float>(steps);
    Channel values;
    for (unsigned i = 0; i < 16; ++i)
        values[i] = palette[bitsOf(block, 16 + 3 * i, 3)];
    return values;
}

Channel decodeEac(uint64_t block) {
    const int multiplier = std::max(static_cast<int>(bitsOf(block, 12, 4)) * 8, 1);
    Channel values;
    for (unsigned i = 0; i < 16; ++i) {
        const int modifier = eac::modifier(bitsOf(block, 8, 4), bitsOf(byteSwap(block), eac::selectorShift(i), 3));
        values[i] = static_cast<float>(std::clamp(symmetric(block) * 8 + multiplier * modifier, -1023, 1023)) / 1023;
    }
    return values;
}

FloatBlockTexels blockTexelsOf(const Channel& red, const Channel& green) {
    FloatBlockTexels tile;
    for (unsigned i = 0; i < 16; ++i)
        tile[i] = {red[i], green[i], 0, 1};
    return tile;
}

template <auto Decode>
FloatBlockTexels one(uint64_t block) {
    return blockTexelsOf(Decode(block), {});
}

template <auto Decode>
FloatBlockTexels two(Bits128 block) {
    return blockTexelsOf(Decode(block.low), Decode(block.high));
}

} // namespace

const BlockFormat kBc4SignedFormat =
    floatBlockFormat<uint64_t, one<decodeBc4>>("BC4 signed", 1, 0x8DBC, describe::bc4, Values::Signed);
const BlockFormat kBc5SignedFormat = floatBlockFormat<Bits128, two<decodeBc4>>(
    "BC5 signed", 2, 0x8DBE, describe::redAndGreen<describe::bc4>, Values::Signed);
const BlockFormat kEacR11SignedFormat =
    floatBlockFormat<uint64_t, one<decodeEac>>("EAC R11 signed", 1, 0x9271, describe::eac, Values::Signed);
const BlockFormat kEacRg11SignedFormat = floatBlockFormat<Bits128, two<decodeEac>>(
    "EAC RG11 signed", 2, 0x9273, describe::redAndGreen<describe::eac>, Values::Signed);

} // namespace texscope
