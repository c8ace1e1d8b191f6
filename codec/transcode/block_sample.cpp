#include "transcode/block_sample.h"

#include "blocks/bc/bc6h.h"
#include "blocks/decoding/decode.h"
#include "fitting/block_encoders.h"
#include "transcode/texel_rows.h"
#include "transcode/to_bc6h.h"

#include <algorithm>
#include <numeric>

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
Result<BlockSample> sampleReencoded(const NativeSurface& native, const BlockFormat& format,
                                    const TranscodeOptions& options, const Area& area) {
    const uint32_t left = area.x / 4 * 4;
    const uint32_t top = area.y / 4 * 4;
    const Extent extent{std::min(4U, native.width - left), std::min(4U, native.height - top)};
    Image texels = decodeArea(native, {.x = left, .y = top, .extent = extent});
    if (isDeblocked(native, rgba32Target(), options)) {
        const BlockTexels deblocked =
            TexelRows(native, {.first = top / 4, .count = 1}, options).blockAt(left / 4, top / 4);
        for (uint32_t y = 0; y < extent.height; ++y)
            std::copy_n(&deblocked[size_t{y} * 4], extent.width, texels.row(y).begin());
    }
    Progress progress;
    TRY_ASSIGN(const BlockImage block, encodeBlocks(texels, format, {}, progress));
    return sampleOf(block, {.x = 0, .y = 0, .extent = extent});
}

/// Transcodes only the cell around `area`. A cell is the smallest rectangle that both formats' blocks fill.
Result<BlockSample> sampleBc6h(const NativeSurface& native, const TranscodeOptions& options, const Area& area) {
    const BlockFormat& format = *native.format;
    const Extent cell{std::lcm(format.blockWidth, 4U), std::lcm(format.blockHeight, 4U)};
    const uint32_t left = area.x / cell.width * cell.width;
    const uint32_t top = area.y / cell.height * cell.height;
    const Extent extent{std::min(cell.width, native.width - left), std::min(cell.height, native.height - top)};
    ByteBuffer bytes;
    for (uint32_t row = 0; row < format.blocksDown(extent.height); ++row) {
        const uint8_t* first = native.blockRow(top / format.blockHeight + row) + format.bytesFor(left, 1);
        bytes.insert(bytes.end(), first, first + format.bytesFor(extent.width, 1));
    }
    NativeSurface part(BlockImage::adopt(format, extent.width, extent.height, std::move(bytes)), native.universal);
    part.z = native.z;
    Progress progress;
    TRY_ASSIGN(const BlockImage blocks, transcodeToBc6h(part, options, progress));
    return sampleOf(blocks, {.x = area.x - left, .y = area.y - top, .extent = area.extent});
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
    const RowRange own{.first = blockY, .count = divideRoundingUp(area.y + area.extent.height, 4) - blockY};
    transcodeStrip(surface, target, {.rows = own, .out = bytes, .options = options});
    if (target.format->isCompressed()) {
        for (const uint32_t row : {own.first + blocksDown - 1, own.end()})
            transcodeStrip(surface, target, {.rows = {row % blocksDown, 1}, .out = bytes, .options = options});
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
        const TranscodeOptions inEffect = optionsInEffect(surface, target, options);
        if (isTranscoded(surface, target) && !isHdr(surface))
            return sampleTranscoded(surface, target, inEffect, area);
        const auto& native = std::get<NativeSurface>(surface);
        if (format == &kBc6hFormat && format != native.format)
            return sampleBc6h(native, inEffect, area);
        if (isReencoded(surface, target))
            return sampleReencoded(native, *format, inEffect, area);
        return sampleNative(native, *format, area);
    });
}

} // namespace texscope
