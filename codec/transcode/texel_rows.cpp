// The texels that transcodes from XUASTC, plain ASTC and XUBC7 start from, and the deblocking filter.
//
// Large ASTC blocks leave seams. The filter replaces each texel at the side of a block by the mean of itself and its
// two neighbours across that side. It works on whole blocks, padding included, and reads only unfiltered texels, so a
// strip needs just one more row above and below. docs/deblocking.md has the rule.
#include "transcode/texel_rows.h"

#include "transcode/target.h"

namespace texscope {
namespace {

/// Row `y` of `texels`, which are whole blocks. At their edges, a missing neighbour is the texel itself.
void deblockRow(const Image& texels, uint32_t y, Extent block, std::span<Rgba> out) {
    const std::span<const Rgba> above = texels.row(std::max(y, 1U) - 1);
    const std::span<const Rgba> row = texels.row(y);
    const std::span<const Rgba> below = texels.row(std::min(y + 1, texels.height() - 1));
    const auto down = [&](uint32_t x, unsigned c) {
        return static_cast<uint16_t>(above[x][c] + row[x][c] + below[x][c]);
    };
    const bool isSideRow = y % block.height == 0 || y % block.height == block.height - 1;
    if (isSideRow) {
        for (uint32_t x = 0; x < row.size(); ++x) {
            for (unsigned c = 0; c < 4; ++c)
                out[x][c] = static_cast<uint8_t>((down(x, c) + 1) / 3);
        }
    } else {
        std::ranges::copy(row, out.begin());
    }
    for (uint32_t left = 0; left < row.size(); left += block.width) {
        for (const uint32_t x : {left, left + block.width - 1}) {
            const Rgba before = row[std::max(x, 1U) - 1];
            const Rgba after = row[std::min(x + 1, texels.width() - 1)];
            for (unsigned c = 0; c < 4; ++c) {
                const int across = before[c] + row[x][c] + after[c];
                out[x][c] = static_cast<uint8_t>(isSideRow ? (across + down(x, c) + 3) / 6 : (across + 1) / 3);
            }
        }
    }
}

} // namespace

TexelRows::TexelRows(const NativeSurface& surface, RowRange rows, const TranscodeOptions& options, Below below)
    : width(surface.width), height(surface.height) {
    const bool deblocks = isDeblocked(surface, rgba32Target(), options);
    const Extent block = surface.format->groupExtent();
    const uint32_t paddedHeight = surface.blocksDown() * block.height;
    const bool takesPadding = below == Below::Padding || deblocks || block == Extent{4, 4};
    const uint32_t top = rows.first * 4;
    lastRow_ = std::min(rows.end() * 4, takesPadding ? paddedHeight : height) - 1;

    const uint32_t margin = deblocks ? 1 : 0;
    const uint32_t firstBlockRow = (std::max(top, margin) - margin) / block.height;
    const uint32_t blockRows = std::min(lastRow_ + margin, paddedHeight - 1) / block.height + 1 - firstBlockRow;
    Image decoded(surface.blocksAcross() * block.width, blockRows * block.height);
    surface.format->decodeRows(surface, {firstBlockRow, blockRows}, {decoded.values().data(), decoded.width()});
    const uint32_t firstDecodedRow = firstBlockRow * block.height;
    if (!deblocks) {
        firstRow_ = firstDecodedRow;
        texels_ = std::move(decoded);
        return;
    }
    firstRow_ = top;
    texels_ = Image(decoded.width(), lastRow_ + 1 - top);
    for (uint32_t y = top; y <= lastRow_; ++y)
        deblockRow(decoded, y - firstDecodedRow, block, texels_.row(y - top));
}

BlockTexels TexelRows::blockAt(uint32_t x, uint32_t y) const {
    ASSERT(y * 4 >= firstRow_ && y * 4 <= lastRow_);
    const uint32_t left = x * 4;
    BlockTexels block;
    for (uint32_t down = 0; down < 4; ++down) {
        const std::span<const Rgba> row = texels_.row(std::min(y * 4 + down, lastRow_) - firstRow_);
        if (left + 4 <= row.size()) {
            std::memcpy(&block[size_t{down} * 4], &row[left], 4 * sizeof(Rgba));
            continue;
        }
        for (uint32_t across = 0; across < 4; ++across)
            block[down * 4 + across] = row[std::min(left + across, texels_.width() - 1)];
    }
    return block;
}

} // namespace texscope
