#include "blocks/uncompressed/uncompressed.h"

#include "blocks/row_decoders.h"

namespace texscope {
namespace {

void copyRows(const BlockView& blocks, RowRange rows, TexelStrip out) {
    for (uint32_t y = 0; y < rows.count; ++y)
        std::memcpy(out.texels + y * out.stride, blocks.blockRow(rows.first + y), blocks.width * sizeof(Rgba));
}

} // namespace

const BlockFormat kRgba32Format{
    .name = "RGBA32",
    .blockWidth = 1,
    .blockHeight = 1,
    .blockBytes = 4,
    .channels = 4,
    .glFormat = 0x8058, // GL_RGBA8
    .decodeRows = copyRows,
};

const BlockFormat kRgb565Format{
    .name = "RGB565",
    .blockWidth = 1,
    .blockHeight = 1,
    .blockBytes = 2,
    .channels = 3,
    .glFormat = 0x8D62, // GL_RGB565
    .decodeRows = decodeRowsAs<RowFormat::Rgb565>,
};

const BlockFormat kBgr565Format{
    .name = "BGR565",
    .blockWidth = 1,
    .blockHeight = 1,
    .blockBytes = 2,
    .channels = 3,
    .glFormat = 0x8D62, // GL_RGB565
    .decodeRows = decodeRowsAs<RowFormat::Bgr565>,
};

const BlockFormat kRgba4444Format{
    .name = "RGBA4444",
    .blockWidth = 1,
    .blockHeight = 1,
    .blockBytes = 2,
    .channels = 4,
    .glFormat = 0x8056, // GL_RGBA4
    .decodeRows = decodeRowsAs<RowFormat::Rgba4444>,
};

BlockImage asBlocks(std::shared_ptr<const Image> image) {
    const BlockView view{&kRgba32Format, image->width(), image->height(), image->bytes()};
    return {view, std::move(image)};
}

} // namespace texscope
