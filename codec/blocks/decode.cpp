#include "blocks/decode.h"

#include <algorithm>

namespace texscope {
namespace {

constexpr uint32_t kTexelsPerStrip = 1 << 16;

/// Rows of blocks, decoded and padded to whole blocks.
Image decodeStrip(const BlockView& blocks, RowRange blockRows) {
    const BlockFormat& format = *blocks.format;
    Image strip(blocks.blocksAcross() * format.blockWidth, blockRows.count * format.blockHeight);
    format.decodeRows(blocks, blockRows, {strip.row(0).data(), strip.width()});
    return strip;
}

} // namespace

Status visitDecodedRows(const BlockView& blocks, Progress& progress, const RowVisitor& visit) {
    const uint32_t blockHeight = blocks.format->blockHeight;
    const uint32_t rowsPerStrip = divideRoundingUp(kTexelsPerStrip, blocks.width * blockHeight);
    return forEachStrip(blocks.blocksDown(), rowsPerStrip, progress, [&](RowRange blockRows) {
        const Image strip = decodeStrip(blocks, blockRows);
        const uint32_t top = blockRows.first * blockHeight;
        for (uint32_t y = 0; y < std::min(strip.height(), blocks.height - top); ++y)
            visit(top + y, strip.row(y).first(blocks.width));
    });
}

Result<Image> decodeImage(const BlockView& blocks, Progress& progress) {
    return guardMemory([&]() -> Result<Image> {
        Image image(blocks.width, blocks.height);
        const Status status = visitDecodedRows(blocks, progress, [&](uint32_t y, std::span<const Rgba> texels) {
            std::ranges::copy(texels, image.row(y).begin());
        });
        if (!status)
            return status.failure();
        return image;
    });
}

Image decodeArea(const BlockView& blocks, const Area& area) {
    const uint32_t blockHeight = blocks.format->blockHeight;
    const uint32_t first = area.y / blockHeight;
    const Image strip =
        decodeStrip(blocks, {first, divideRoundingUp(area.y + area.extent.height, blockHeight) - first});
    Image image(area.extent);
    for (uint32_t y = 0; y < image.height(); ++y)
        std::ranges::copy(strip.row(area.y % blockHeight + y).subspan(area.x, image.width()), image.row(y).begin());
    return image;
}

} // namespace texscope
