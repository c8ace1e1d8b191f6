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

/// Encodes only the target's block of 4×4 texels that holds the corner of `area`.
Result<BlockSample> sampleReencoded(const BlockImage& native, const BlockFormat& format, const Area& area) {
    const uint32_t left = area.x / 4 * 4;
    const uint32_t top = area.y / 4 * 4;
    const Extent extent{std::min(4U, native.width - left), std::min(4U, native.height - top)};
    const Image texels = decodeArea(native, {.x = left, .y = top, .extent = extent});
    Progress progress;
    TRY_ASSIGN(const BlockImage block, encodeBlocks(texels, format, {}, progress));
    return sampleOf(block, {.x = 0, .y = 0, .extent = extent});
}

/// For the file's own blocks, or an uncompressed format that they are decoded to.
BlockSample sampleNative(const BlockImage& native, const BlockFormat& format, const Area& area) {
    if (&format == native.format)
        return sampleOf(native, area);
    return {format.isHdr() ? sampleOf(native, area).texels : decodeArea(native, area)};
}

BlockSample sampleTranscoded(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& options,
                             const Area& area) {
    const auto [width, height] = extentOf(surface);
    // The buffer has the size of the whole surface, but only the pages that are written take memory.
    ByteBuffer bytes(target.format->bytesFor(width, height));
    // PVRTC's texels also depend on the rows above and below, which wrap round.
    const uint32_t blockY = area.y / 4;
    const uint32_t blocksDown = divideRoundingUp(height, 4);
    for (const uint32_t row : {blockY + blocksDown - 1, blockY, blockY + 1}) {
        const RowRange rows{.first = row % blocksDown, .count = 1};
        transcodeStrip(surface, target, {.rows = rows, .out = bytes, .options = options});
    }
    return sampleOf({.format = target.format, .width = width, .height = height, .bytes = bytes}, area);
}

} // namespace

Result<BlockSample> sampleBlock(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& options,
                                uint32_t blockX, uint32_t blockY) {
    TRY_ASSIGN(const BlockFormat* format, formatFor(surface, target, options));
    const Extent whole = extentOf(surface);
    const Extent block = blockExtentOf(surface);
    const uint32_t left = blockX * block.width;
    const uint32_t top = blockY * block.height;
    ASSERT(left < whole.width && top < whole.height);
    const Extent extent{std::min(block.width, whole.width - left), std::min(block.height, whole.height - top)};
    const Area area{.x = left, .y = top, .extent = extent};
    return guardMemory([&]() -> Result<BlockSample> {
        const auto* native = std::get_if<BlockImage>(&surface);
        if (native == nullptr)
            return sampleTranscoded(surface, target, optionsInEffect(surface, target, options), area);
        if (isReencoded(surface, target))
            return sampleReencoded(*native, *format, area);
        return sampleNative(*native, *format, area);
    });
}

} // namespace texscope
