#include "blocks/bc/bc4.h"

#include "blocks/description.h"
#include "blocks/row_decoders.h"

#include <algorithm>

namespace texscope {
const BlockFormat kBc3Format{
    "BC3", 4, 4, 16, 4, 0x83F3, decodeRowsAs<RowFormat::Bc3>, describe::alphaAndColor<describe::bc4, describe::bc1>};
const BlockFormat kBc4Format{"BC4", 4, 4, 8, 1, 0x8DBB, decodeRowsAs<RowFormat::Bc4>, describe::bc4};
const BlockFormat kBc5Format{
    "BC5", 4, 4, 16, 2, 0x8DBD, decodeRowsAs<RowFormat::Bc5>, describe::redAndGreen<describe::bc4>};

} // namespace texscope
