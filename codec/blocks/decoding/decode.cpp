#include "blocks/decoding/decode.h"

#include "blocks/pvrtc/pvrtc.h"

#include <algorithm>

namespace texscope {
namespace {

constexpr uint32_t kTexelsPerStrip = 1 << 16;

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
        for (size_t i = 0; i < bytes.bytes().size(); ++i)
            out.texels[i / 4][i % 4] = static_cast<float>(bytes.bytes()[i]) / 255;
    }
    return strip;
}

template <class Texel, class Visit>
Status visitRows(const BlockView& blocks, Progress& progress, const Visit& visit) {
    const uint32_t blockHeight = blocks.format->blockHeight;
    // PVRTC also unpacks the row above and below each strip.
    const uint32_t rowsPerStrip =
        std::max(divideRoundingUp(kTexelsPerStrip, blocks.width * blockHeight), blockHeight == 4 ? 4U : 1U);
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
        const Status status = visitRows<Texel>(blocks, progress, [&](uint32_t y, std::span<const Texel> texels) {
            std::ranges::copy(texels, image.row(y).begin());
        });
        if (!status)
            return status.failure();
        return image;
    });
}

template <class Texel>
Grid<Texel> decodePart(const BlockView& blocks, const Area& area) {
    const uint32_t blockHeight = blocks.format->blockHeight;
    const uint32_t first = area.y / blockHeight;
    const Grid<Texel> strip =
        decodeStrip<Texel>(blocks, {first, divideRoundingUp(area.y + area.extent.height, blockHeight) - first});
    Grid<Texel> image(area.extent);
    for (uint32_t y = 0; y < image.height(); ++y)
        std::ranges::copy(strip.row(area.y % blockHeight + y).subspan(area.x, image.width()), image.row(y).begin());
    return image;
}

} // namespace

void narrowRows(const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    constexpr std::array<std::array<float, 2>, 6> kLowestAndSpan = {
        {{0, 1}, {-1, 2}, {0, 255}, {-128, 255}, {0, 255}, {0, 1}}};
    const auto [lowest, span] = kLowestAndSpan[static_cast<size_t>(blocks.format->values)];
    const FloatImage strip = decodeStrip<FloatTexel>(blocks, blockRows);
    for (uint32_t y = 0; y < strip.height(); ++y) {
        for (Rgba* target = out.texels + y * out.stride; const FloatTexel& texel : strip.row(y)) {
            *target = {0, 0, 0, 255};
            for (unsigned c = 0; c < blocks.format->channels; ++c)
                (*target)[c] = toByte((texel[c] - lowest) / span);
            ++target;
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
    return decodePart<Rgba>(blocks, area);
}

FloatImage decodeFloatArea(const BlockView& blocks, const Area& area) {
    return decodePart<FloatTexel>(blocks, area);
}

size_t indexOfBlock(const BlockView& blocks, uint32_t x, uint32_t y) {
    if (blocks.format->order == BlockOrder::Rows)
        return size_t{y} * blocks.blocksAcross() + x;
    const Extent words = pvrtc::storedWords(blocks);
    return pvrtc::mortonIndex(x, y, words.width, words.height);
}

} // namespace texscope
