#include "blocks/signed/signed_channels.h"

#include "blocks/bc/bc4.h"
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
    const bool hasEightValues = static_cast<int8_t>(block) > static_cast<int8_t>(block >> 8);
    const unsigned last = hasEightValues ? 7 : 5;
    std::array<float, 8> palette = {first, second, 0, 0, 0, 0, -1, 1};
    for (unsigned selector = 1; selector < last; ++selector)
        palette[selector + 1] = first + (second - first) * static_cast<float>(selector) / static_cast<float>(last);
    Channel values;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        values[texel] = palette[bitsOf(block, 16 + 3 * texel, 3)];
    return values;
}

Channel decodeEac(uint64_t block) {
    constexpr int kLargest = 1023;
    const auto scale = eac::Scale::fromBytes(static_cast<uint8_t>(block), static_cast<uint8_t>(block >> 8));
    const int base = symmetric(scale.base) * 8;
    const int multiplier = std::max(scale.multiplier * 8, 1);
    Channel values;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        const int modifier = eac::modifier(scale.table, eac::storedSelectorAt(block, texel));
        values[texel] = static_cast<float>(std::clamp(base + multiplier * modifier, -kLargest, kLargest)) / kLargest;
    }
    return values;
}

FloatBlockTexels blockTexelsOf(const Channel& red, const Channel& green) {
    FloatBlockTexels texels;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        texels[texel] = {red[texel], green[texel], 0, 1};
    return texels;
}

template <auto Decode>
FloatBlockTexels redOnly(uint64_t block) {
    return blockTexelsOf(Decode(block), {});
}

template <auto Decode>
FloatBlockTexels redAndGreen(Bits128 block) {
    return blockTexelsOf(Decode(block.low), Decode(block.high));
}

} // namespace

const BlockFormat kBc4SignedFormat{
    .name = "BC4 signed",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 1,
    .glFormat = 0x8DBC, // GL_COMPRESSED_SIGNED_RED_RGTC1
    .decodeRows = narrowRows,
    .describe = bc4::describeBlock,
    .decodeFloatRows = decodeBlockRows<uint64_t, redOnly<decodeBc4>, FloatTexel>,
    .values = Values::Signed,
};

const BlockFormat kBc5SignedFormat{
    .name = "BC5 signed",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 2,
    .glFormat = 0x8DBE, // GL_COMPRESSED_SIGNED_RG_RGTC2
    .decodeRows = narrowRows,
    .describe = describe::redAndGreen<bc4::describeBlock>,
    .decodeFloatRows = decodeBlockRows<Bits128, redAndGreen<decodeBc4>, FloatTexel>,
    .values = Values::Signed,
};

const BlockFormat kEacR11SignedFormat{
    .name = "EAC R11 signed",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 1,
    .glFormat = 0x9271, // GL_COMPRESSED_SIGNED_R11_EAC
    .decodeRows = narrowRows,
    .describe = eac::describeBlock,
    .decodeFloatRows = decodeBlockRows<uint64_t, redOnly<decodeEac>, FloatTexel>,
    .values = Values::Signed,
};

const BlockFormat kEacRg11SignedFormat{
    .name = "EAC RG11 signed",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 2,
    .glFormat = 0x9273, // GL_COMPRESSED_SIGNED_RG11_EAC
    .decodeRows = narrowRows,
    .describe = describe::redAndGreen<eac::describeBlock>,
    .decodeFloatRows = decodeBlockRows<Bits128, redAndGreen<decodeEac>, FloatTexel>,
    .values = Values::Signed,
};

} // namespace texscope
