#include "blocks/legacy/atc.h"

#include "blocks/description.h"
#include "blocks/row_decoders.h"

namespace texscope {

const BlockFormat kAtcRgbFormat{"ATC RGB", 4, 4, 8, 3, 0x8C92, decodeRowsAs<RowFormat::Atc>, describe::atc};
const BlockFormat kAtcRgbaFormat{"ATC RGBA",
                                 4,
                                 4,
                                 16,
                                 4,
                                 0x87EE,
                                 decodeRowsAs<RowFormat::AtcRgba>,
                                 describe::alphaAndColor<describe::bc4, describe::atc>};

const BlockFormat kAtcExplicitAlphaFormat{"ATC explicit alpha",
                                          4,
                                          4,
                                          16,
                                          4,
                                          0x8C93,
                                          decodeRowsAs<RowFormat::AtcExplicitAlpha>,
                                          describe::alphaAndColor<describe::explicitAlpha, describe::atc>};

} // namespace texscope
