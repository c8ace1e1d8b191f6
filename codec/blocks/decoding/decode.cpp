#include "blocks/decoding/decode.h"

#include "blocks/pvrtc/pvrtc.h"

#include <algorithm>

namespace texscope {
namespace {

/// 256 KiB of RGBA, so that a strip is still in cache when it is visited.
constexpr uint32_t kTexelsPerStrip = 1 << 16;
/// PVRTC also unpacks the row of blocks above and below each strip, which very short strips would do too often.
constexpr uint32_t kFewestRowsOfHeight4 = 4;

/// Rows of blocks, decoded and padded to whole blocks.
template <class Texel>
Grid<Texel> decodeStrip(const BlockView& blocks, RowRange blockRows) {
    const BlockFormat& format = *blocks.format;
    Grid<Texel> strip(blocks.blocksAcross() * format.blockWidth, blockRows.count * format.blockHeight);
    const StripOf<Texel> out{strip.row(0).data(), strip.width()};
    if constexpr (std::is_same_v<Texel, Rgba>) {
        format.decodeRows(blocks, blockRows, out);
    } else if (format.decodeFloatRows != nullptr) {
        format.decodeFloatRows(blocks, blockRows, out);
    } else {
        const Image bytes = decodeStrip<Rgba>(blocks, blockRows);
        for (size_t texel = 0; texel < bytes.values().size(); ++texel) {
            for (unsigned c = 0; c < 4; ++c)
                out.texels[texel][c] = static_cast<float>(bytes.values()[texel][c]) / 255;
        }
    }
    return strip;
}

template <class Texel, class Visit>
Status visitRows(const BlockView& blocks, Progress& progress, const Visit& visit) {
    const uint32_t blockHeight = blocks.format->blockHeight;
    const uint32_t fewestRows = blockHeight == 4 ? kFewestRowsOfHeight4 : 1;
    const uint32_t rowsPerStrip = std::max(divideRoundingUp(kTexelsPerStrip, blocks.width * blockHeight), fewestRows);
    return forEachStrip(blocks.blocksDown(), rowsPerStrip, progress, [&](RowRange blockRows) {
        const Grid<Texel> strip = decodeStrip<Texel>(blocks, blockRows);
        const uint32_t top = blockRows.first * blockHeight;
        for (uint32_t y = 0; y < std::min(strip.height(), blocks.height - top); ++y)
            visit(top + y, strip.row(y).first(blocks.width));
    });
}

template <class Texel>
Result<Grid<Texel>> decodeWhole(const BlockView& blocks, Progress& progress) {
    return guardMemory([&]() -> Result<Grid<Texel>> {
        Grid<Texel> image(blocks.width, blocks.height);
        const auto copyRow = [&](uint32_t y, std::span<const Texel> texels) {
            std::ranges::copy(texels, image.row(y).begin());
        };
        TRY(visitRows<Texel>(blocks, progress, copyRow));
        return image;
    });
}

template <class Texel>
Grid<Texel> decodeWithin(const BlockView& blocks, const Area& area) {
    const uint32_t blockHeight = blocks.format->blockHeight;
    const uint32_t first = area.y / blockHeight;
    const uint32_t end = divideRoundingUp(area.y + area.extent.height, blockHeight);
    ASSERT(end <= blocks.blocksDown());
    const Grid<Texel> strip = decodeStrip<Texel>(blocks, {first, end - first});
    Grid<Texel> image(area.extent);
    for (uint32_t y = 0; y < image.height(); ++y)
        std::ranges::copy(strip.row(area.y % blockHeight + y).subspan(area.x, image.width()), image.row(y).begin());
    return image;
}

/// The values that become the bytes 0 to 255.
struct ShownRange {
    float lowest;
    float span;
};

ShownRange shownRangeOf(Values values) {
    switch (values) {
    case Values::Signed:
        return {.lowest = -1, .span = 2};
    case Values::UnsignedBytes:
    case Values::Integers:
        return {.lowest = 0, .span = 255};
    case Values::SignedBytes:
        return {.lowest = -128, .span = 255};
    case Values::Unsigned:
    case Values::Unbounded:
        break;
    }
    return {.lowest = 0, .span = 1};
}

} // namespace

void narrowRows(const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    ASSERT(blocks.format->decodeFloatRows != nullptr);
    const auto [lowest, span] = shownRangeOf(blocks.format->values);
    const FloatImage strip = decodeStrip<FloatTexel>(blocks, blockRows);
    for (uint32_t y = 0; y < strip.height(); ++y) {
        const std::span<const FloatTexel> source = strip.row(y);
        Rgba* target = out.texels + y * out.stride;
        for (size_t x = 0; x < source.size(); ++x) {
            target[x] = {0, 0, 0, 255};
            for (unsigned c = 0; c < blocks.format->channels; ++c)
                target[x][c] = toByte((source[x][c] - lowest) / span);
        }
    }
}

Status visitDecodedRows(const BlockView& blocks, Progress& progress, const RowVisitor& visit) {
    return visitRows<Rgba>(blocks, progress, visit);
}

Status visitFloatRows(const BlockView& blocks, Progress& progress,
                      const std::function<void(uint32_t y, std::span<const FloatTexel> texels)>& visit) {
    return visitRows<FloatTexel>(blocks, progress, visit);
}

Result<Image> decodeImage(const BlockView& blocks, Progress& progress) {
    return decodeWhole<Rgba>(blocks, progress);
}

Result<FloatImage> decodeFloats(const BlockView& blocks, Progress& progress) {
    return decodeWhole<FloatTexel>(blocks, progress);
}

Image decodeArea(const BlockView& blocks, const Area& area) {
    return decodeWithin<Rgba>(blocks, area);
}

FloatImage decodeFloatArea(const BlockView& blocks, const Area& area) {
    return decodeWithin<FloatTexel>(blocks, area);
}

size_t indexOfBlock(const BlockView& blocks, uint32_t x, uint32_t y) {
    if (blocks.format->order == BlockOrder::Rows)
        return size_t{y} * blocks.blocksAcross() + x;
    const Extent stored = pvrtc::storedBlocks(blocks);
    return pvrtc::mortonIndex(x, y, stored.width, stored.height);
}

} // namespace texscope
