#include "blocks/uncompressed/uncompressed.h"

#include "blocks/bc/bc1.h"
#include "blocks/row_decoders.h"

namespace texscope {
namespace {

void copyRows(const BlockView& blocks, RowRange rows, TexelStrip out) {
    for (uint32_t y = 0; y < rows.count; ++y)
        std::memcpy(out.texels + y * out.stride, blocks.blockRow(rows.first + y), blocks.width * sizeof(Rgba));
}

} // namespace

const BlockFormat kRgba32Format{"RGBA32", 1, 1, 4, 4, 0x8058, copyRows};
const BlockFormat kRgb565Format{"RGB565", 1, 1, 2, 3, 0x8D62, decodeRowsAs<RowFormat::Rgb565>};
const BlockFormat kBgr565Format{"BGR565", 1, 1, 2, 3, 0x8D62, decodeRowsAs<RowFormat::Bgr565>};
const BlockFormat kRgba4444Format{"RGBA4444", 1, 1, 2, 4, 0x8056, decodeRowsAs<RowFormat::Rgba4444>};

BlockImage asBlocks(std::shared_ptr<const Image> image) {
    const BlockView view{&kRgba32Format, image->width(), image->height(), image->bytes()};
    return {view, std::move(image)};
}

} // namespace texscope
