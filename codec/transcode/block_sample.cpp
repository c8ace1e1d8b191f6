#include "transcode/block_sample.h"

#include "blocks/decoding/decode.h"
#include "fitting/block_encoders.h"
#include "transcode/strip.h"

#include <algorithm>

namespace texscope {
namespace {

BlockSample sampleOf(const BlockView& blocks, const Area& area) {
    const BlockFormat& format = *blocks.format;
    BlockSample sample{format.isHdr() ? toneMapped(decodeFloatArea(blocks, area)) : decodeArea(blocks, area)};
    if (format.describe == nullptr)
        return sample;
    const uint32_t x = area.x / format.blockWidth;
    const uint32_t y = area.y / format.blockHeight;
    const size_t index = indexOfBlock(blocks, x, y);
    const Bytes block = blocks.bytes.subspan(index * format.blockBytes, format.blockBytes);
    sample.bytes.assign(block.begin(), block.end());
    sample.fields = format.describe(format, block);
    return sample;
}

} // namespace

Result<BlockSample> sampleBlock(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& options,
                                uint32_t blockX, uint32_t blockY) {
    const auto format = formatFor(surface, target, options);
    if (!format)
        return format.failure();
    const uint32_t width = extentOf(surface).width;
    const uint32_t height = extentOf(surface).height;
    const Extent block = blockExtentOf(surface);
    Area area{blockX * block.width, blockY * block.height};
    area.extent = {std::min(block.width, width - area.x), std::min(block.height, height - area.y)};
    return guardMemory([&]() -> Result<BlockSample> {
        if (isReencoded(surface, target)) {
            Progress progress;
            const Area tile{area.x / 4 * 4,
                            area.y / 4 * 4,
                            {std::min(4U, width - area.x / 4 * 4), std::min(4U, height - area.y / 4 * 4)}};
            const auto blocks = encodeBlocks(decodeArea(std::get<BlockImage>(surface), tile), **format, {}, progress);
            return blocks ? Result<BlockSample>(sampleOf(*blocks, {0, 0, tile.extent})) : blocks.failure();
        }
        if (const auto* native = std::get_if<BlockImage>(&surface))
            return *format == native->format
                       ? sampleOf(*native, area)
                       : BlockSample{(*format)->isHdr() ? sampleOf(*native, area).texels : decodeArea(*native, area)};
        // Only the rows that are written take memory. PVRTC's texels also depend on the row above and below.
        ByteBuffer bytes((*format)->bytesFor(width, height));
        const uint32_t down = divideRoundingUp(height, 4);
        for (const uint32_t row : {blockY + down - 1, blockY, blockY + 1})
            transcodeStrip(surface, target, {{row % down, 1}, bytes, optionsInEffect(surface, target, options)});
        return sampleOf({*format, width, height, bytes}, area);
    });
}

} // namespace texscope
