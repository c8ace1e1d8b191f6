#include "blocks/etc/eac.h"

#include "blocks/description.h"
#include "blocks/etc/etc.h"
#include "blocks/row_decoders.h"

#include <fmt/core.h>

namespace texscope {
namespace eac {

uint64_t packNearest(Scale scale, const BlockValues& values) {
    const auto valueByStored = palette(scale);
    uint64_t storedSelectors = 0;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        storedSelectors |= uint64_t{nearestEntry(valueByStored, values[texel])} << selectorShift(texel);
    return pack(scale, storedSelectors);
}

uint8_t centeredBase(unsigned table, uint8_t smallest, uint8_t largest) {
    const int below = -modifier(table, 3);
    const int span = below + modifier(table, 7); // Always odd, so rounding meets no tie.
    return static_cast<uint8_t>(smallest + ((largest - smallest) * below + span / 2) / span);
}

BlockValues decodeAlpha(uint64_t block) {
    const auto valueByStored = palette(Scale::fromBytes(static_cast<uint8_t>(block), static_cast<uint8_t>(block >> 8)));
    BlockValues values;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        values[texel] = valueByStored[storedSelectorAt(block, texel)];
    return values;
}

BlockFields describeBlock(const BlockFormat& /*format*/, Bytes bytes) {
    const Scale scale = Scale::fromBytes(bytes[0], bytes[1]);
    BlockValues stored;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        stored[texel] = storedSelectorAt(load<uint64_t>(bytes.data()), texel);
    return {{"Scale", fmt::format("base {}, multiplier {}, table {}", scale.base, scale.multiplier, scale.table)},
            {"Stored selectors", describe::perTexel(stored)}};
}

} // namespace eac

const BlockFormat kEtc2RgbaFormat{
    .name = "ETC2 RGBA",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 4,
    .glFormat = 0x9278, // GL_COMPRESSED_RGBA8_ETC2_EAC
    .decodeRows = decodeRowsAs<RowFormat::Etc2Rgba>,
    .describe = describe::alphaAndColor<eac::describeBlock, etc::describeBlock>,
};

const BlockFormat kEacR11Format{
    .name = "EAC R11",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 1,
    .glFormat = 0x9270, // GL_COMPRESSED_R11_EAC
    .decodeRows = decodeRowsAs<RowFormat::EacR11>,
    .describe = eac::describeBlock,
};

const BlockFormat kEacRg11Format{
    .name = "EAC RG11",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 2,
    .glFormat = 0x9272, // GL_COMPRESSED_RG11_EAC
    .decodeRows = decodeRowsAs<RowFormat::EacRg11>,
    .describe = describe::redAndGreen<eac::describeBlock>,
};

} // namespace texscope
