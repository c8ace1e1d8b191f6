#include "blocks/legacy/atc.h"

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/description.h"
#include "blocks/row_decoders.h"

namespace texscope {
namespace {

BlockFields describeColors(const BlockFormat& /*format*/, Bytes block) {
    const auto word = load<uint64_t>(block.data());
    return {{"Mode", bitsOf(word, 15, 1) != 0 ? "with black" : "line"},
            {"First", describe::color555(word)},
            {"Second", describe::color565(word >> 16)},
            {"Selectors", describe::packedPerTexel(word >> 32, 2)}};
}

} // namespace

const BlockFormat kAtcRgbFormat{
    .name = "ATC RGB",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 8,
    .channels = 3,
    .glFormat = 0x8C92, // GL_ATC_RGB_AMD
    .decodeRows = decodeRowsAs<RowFormat::Atc>,
    .describe = describeColors,
};

const BlockFormat kAtcRgbaFormat{
    .name = "ATC RGBA",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 4,
    .glFormat = 0x87EE, // GL_ATC_RGBA_INTERPOLATED_ALPHA_AMD
    .decodeRows = decodeRowsAs<RowFormat::AtcRgba>,
    .describe = describe::alphaAndColor<bc4::describeBlock, describeColors>,
};

const BlockFormat kAtcExplicitAlphaFormat{
    .name = "ATC explicit alpha",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 4,
    .glFormat = 0x8C93, // GL_ATC_RGBA_EXPLICIT_ALPHA_AMD
    .decodeRows = decodeRowsAs<RowFormat::AtcExplicitAlpha>,
    .describe = describe::alphaAndColor<bc1::describeExplicitAlpha, describeColors>,
};

} // namespace texscope
