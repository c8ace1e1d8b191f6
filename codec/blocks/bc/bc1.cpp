#include "blocks/bc/bc1.h"

#include "blocks/description.h"
#include "blocks/row_decoders.h"

namespace texscope {
namespace bc1 {

BlockFields describeBlock(const BlockFormat& /*format*/, Bytes block) {
    const auto word = load<uint64_t>(block.data());
    const uint32_t first = bitsOf(word, 0, 16);
    const uint32_t second = bitsOf(word, 16, 16);
    return {{"First", describe::color565(first)},
            {"Second", describe::color565(second)},
            {"Order", first > second ? "four colours" : "three colours, in BC1"},
            {"Stored selectors", describe::packedPerTexel(word >> 32, 2)}};
}

BlockFields describeExplicitAlpha(const BlockFormat& /*format*/, Bytes block) {
    return {{"Values", describe::packedPerTexel(load<uint64_t>(block.data()), 4)}};
}

} // namespace bc1

const BlockFormat kBc1Format{
    .name = "BC1",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 3,
    .glFormat = 0x83F0, // GL_COMPRESSED_RGB_S3TC_DXT1_EXT
    .decodeRows = decodeRowsAs<RowFormat::Bc1>,
    .describe = bc1::describeBlock,
};

const BlockFormat kBc1RgbaFormat{
    .name = "BC1 RGBA",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 4,
    .glFormat = 0x83F1, // GL_COMPRESSED_RGBA_S3TC_DXT1_EXT
    .decodeRows = decodeRowsAs<RowFormat::Bc1Rgba>,
    .describe = bc1::describeBlock,
};

const BlockFormat kBc2Format{
    .name = "BC2",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 4,
    .glFormat = 0x83F2, // GL_COMPRESSED_RGBA_S3TC_DXT3_EXT
    .decodeRows = decodeRowsAs<RowFormat::Bc2>,
    .describe = describe::alphaAndColor<bc1::describeExplicitAlpha, bc1::describeBlock>,
};

} // namespace texscope
