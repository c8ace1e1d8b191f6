#include "blocks/uncompressed.h"

#include "blocks/bc1.h"

namespace texscope {
namespace {

void copyRows(const BlockView& blocks, RowRange rows, TexelStrip out) {
    for (uint32_t y = 0; y < rows.count; ++y)
        std::memcpy(out.texels + y * out.stride, blocks.blockRow(rows.first + y), blocks.width * sizeof(Rgba));
}

Rgba unpackBgr565(uint32_t word) {
    return swapRedAndBlue(bc1::unpack565(word));
}

Rgba unpack4444(uint32_t word) {
    return {widen(bitsOf(word, 12, 4), 4), widen(bitsOf(word, 8, 4), 4), widen(bitsOf(word, 4, 4), 4),
            widen(bitsOf(word, 0, 4), 4)};
}

template <Rgba (*Unpack)(uint32_t)>
void unpackRows(const BlockView& blocks, RowRange rows, TexelStrip out) {
    for (uint32_t y = 0; y < rows.count; ++y) {
        const uint8_t* words = blocks.blockRow(rows.first + y);
        Rgba* target = out.texels + y * out.stride;
        for (size_t x = 0, width = blocks.width; x < width; ++x)
            target[x] = Unpack(load<uint16_t>(words + 2 * x));
    }
}

} // namespace

const BlockFormat kRgba32Format{"RGBA32", 1, 1, 4, 4, 0x8058, copyRows};
const BlockFormat kRgb565Format{"RGB565", 1, 1, 2, 3, 0x8D62, unpackRows<bc1::unpack565>};
const BlockFormat kBgr565Format{"BGR565", 1, 1, 2, 3, 0x8D62, unpackRows<unpackBgr565>};
const BlockFormat kRgba4444Format{"RGBA4444", 1, 1, 2, 4, 0x8056, unpackRows<unpack4444>};

BlockImage asBlocks(std::shared_ptr<const Image> image) {
    const BlockView view{&kRgba32Format, image->width(), image->height(), image->bytes()};
    return {view, std::move(image)};
}

} // namespace texscope
