#include "blocks/uncompressed.h"

namespace texscope {
namespace {

void copyRows(const BlockView& blocks, RowRange rows, TexelStrip out) {
    for (uint32_t y = 0; y < rows.count; ++y)
        std::memcpy(out.texels + y * out.stride, blocks.blockRow(rows.first + y), blocks.width * sizeof(Rgba));
}

} // namespace

const BlockFormat kRgba32Format{"RGBA32", 1, 1, 4, 4, 0x8058, copyRows};

BlockImage asBlocks(std::shared_ptr<const Image> image) {
    const BlockView view{&kRgba32Format, image->width(), image->height(), image->bytes()};
    return {view, std::move(image)};
}

} // namespace texscope
