#include "blocks/bc/bc4.h"

#include "blocks/bc/bc1.h"
#include "blocks/description.h"
#include "blocks/row_decoders.h"

namespace texscope {

BlockFields bc4::describeBlock(const BlockFormat& /*format*/, Bytes block) {
    return {{"Endpoints", describe::numbers(block.first(2))},
            {"Stored selectors", describe::packedPerTexel(load<uint64_t>(block.data()) >> 16, 3)}};
}

const BlockFormat kBc3Format{
    .name = "BC3",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 4,
    .glFormat = 0x83F3, // GL_COMPRESSED_RGBA_S3TC_DXT5_EXT
    .decodeRows = decodeRowsAs<RowFormat::Bc3>,
    .describe = describe::alphaAndColor<bc4::describeBlock, bc1::describeBlock>,
};

const BlockFormat kBc4Format{
    .name = "BC4",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 1,
    .glFormat = 0x8DBB, // GL_COMPRESSED_RED_RGTC1
    .decodeRows = decodeRowsAs<RowFormat::Bc4>,
    .describe = bc4::describeBlock,
};

const BlockFormat kBc5Format{
    .name = "BC5",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 2,
    .glFormat = 0x8DBD, // GL_COMPRESSED_RG_RGTC2
    .decodeRows = decodeRowsAs<RowFormat::Bc5>,
    .describe = describe::redAndGreen<bc4::describeBlock>,
};

} // namespace texscope
