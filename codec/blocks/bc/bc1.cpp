#include "blocks/bc/bc1.h"
#include "blocks/description.h"
#include "blocks/row_decoders.h"

namespace texscope {
const BlockFormat kBc1Format{"BC1", 4, 4, 8, 3, 0x83F0, decodeRowsAs<RowFormat::Bc1>, describe::bc1};

const BlockFormat kBc1RgbaFormat{"BC1 RGBA", 4, 4, 8, 4, 0x83F1, decodeRowsAs<RowFormat::Bc1Rgba>, describe::bc1};
const BlockFormat kBc2Format{"BC2",
                             4,
                             4,
                             16,
                             4,
                             0x83F2,
                             decodeRowsAs<RowFormat::Bc2>,
                             describe::alphaAndColor<describe::explicitAlpha, describe::bc1>};

} // namespace texscope
