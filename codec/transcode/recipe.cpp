#include "transcode/recipe.h"

#include "blocks/bc/bc1.h"
#include "blocks/decoding/decode.h"
#include "blocks/uncompressed/uncompressed.h"

#include <algorithm>

namespace texscope {
namespace {

/// In texels. It is as tall as the 16 rows of blocks that a strip of a transcode has at least.
constexpr uint32_t kRowsPerStrip = 64;

uint32_t halved(uint32_t size) {
    return divideRoundingUp(size, 2);
}

/// The two columns, or the two rows, that a filter reads.
using Taps = std::array<uint32_t, 2>;
/// How much each of them counts.
using Shares = std::array<int, 2>;

template <class TexelAt>
Rgba weightedMean(Taps columns, Taps rows, Shares shares, const TexelAt& texelAt) {
    std::array<int, 4> sums{};
    for (unsigned row = 0; row < 2; ++row) {
        for (unsigned column = 0; column < 2; ++column) {
            const Rgba texel = texelAt(columns[column], rows[row]);
            for (unsigned c = 0; c < 4; ++c)
                sums[c] += shares[column] * shares[row] * texel[c];
        }
    }
    const int total = (shares[0] + shares[1]) * (shares[0] + shares[1]);
    Rgba mean;
    for (unsigned c = 0; c < 4; ++c)
        mean[c] = static_cast<uint8_t>((sums[c] + total / 2) / total);
    return mean;
}

/// A texel at half size. An odd side repeats its last column or row.
Rgba reduced(const Image& image, uint32_t x, uint32_t y) {
    const auto tapsFor = [](uint32_t at, uint32_t size) { return Taps{2 * at, std::min(2 * at + 1, size - 1)}; };
    return weightedMean(tapsFor(x, image.width()), tapsFor(y, image.height()), {1, 1},
                        [&](uint32_t column, uint32_t row) { return image.row(row)[column]; });
}

/// A texel at full size, filtered bilinearly and clamped at the edges. Its centre lies a quarter of the way from the
/// nearest texel of `half` to the next, so those count three to one.
template <class TexelAt>
Rgba enlarged(const BlockView& half, uint32_t x, uint32_t y, const TexelAt& texelAt) {
    const auto tapsFor = [](uint32_t at, uint32_t size) {
        const uint32_t nearest = at / 2;
        const uint32_t next = at % 2 == 0 ? std::max(nearest, 1U) - 1 : std::min(nearest + 1, size - 1);
        return Taps{nearest, next};
    };
    return weightedMean(tapsFor(x, half.width), tapsFor(y, half.height), {3, 1}, texelAt);
}

/// Calls `visit(x, y)` for every texel, on several threads.
template <class Visit>
Status forEachTexel(Extent extent, Progress& progress, const Visit& visit) {
    return forEachStrip(extent.height, kRowsPerStrip, progress, [&](RowRange rows) {
        for (uint32_t y = rows.first; y < rows.end(); ++y) {
            for (uint32_t x = 0; x < extent.width; ++x)
                visit(x, y);
        }
    });
}

Result<BlockImage> toHalfSize(const SymbolicSurface& surface, const Recipe& recipe, Progress& progress) {
    const BlockFormat& format = *recipe.target->format;
    ASSERT(&format == &kRgba32Format || &format == &kRgb565Format);
    TRY_ASSIGN(const Image image, decodeTexels(surface, progress, recipe.options.deblocking));
    const Extent half{halved(image.width()), halved(image.height())};
    ByteBuffer bytes(format.bytesFor(half.width, half.height));
    TRY(forEachTexel(half, progress, [&](uint32_t x, uint32_t y) {
        const Rgba mean = reduced(image, x, y);
        uint8_t* out = &bytes[(size_t{y} * half.width + x) * format.blockBytes];
        if (&format == &kRgb565Format)
            store(out, static_cast<uint16_t>(bc1::nearest565(mean)));
        else
            store(out, mean);
    }));
    return BlockImage::adopt(format, half.width, half.height, std::move(bytes));
}

Result<BlockImage> toAlphaTexture(SymbolicSurface surface, Recipe recipe, Progress& progress) {
    // Whoever splits a texture knows that it has alpha, even if it is ASTC from a tool that does not say so.
    if (auto* native = std::get_if<NativeSurface>(&surface))
        native->universal.hasAlpha = true;
    recipe.options.alphaToOpaque = true;
    return transcode(surface, *recipe.target, recipe.options, progress);
}

Result<Image> sampleAllOfHalfSize(const TranscodedSurface& transcoded, Progress& progress) {
    TRY_ASSIGN(const Image half, decodeImage(transcoded.blocks, progress));
    const auto texelAt = [&](uint32_t column, uint32_t row) { return half.row(row)[column]; };
    Image image(transcoded.extent);
    TRY(forEachTexel(transcoded.extent, progress,
                     [&](uint32_t x, uint32_t y) { image.row(y)[x] = enlarged(transcoded.blocks, x, y, texelAt); }));
    return image;
}

Image sampleAreaOfHalfSize(const BlockView& half, const Area& area) {
    // The filter reads one row beyond the area on either side.
    const uint32_t firstRow = std::max(area.y / 2, 1U) - 1;
    const uint32_t lastRow = std::min((area.y + area.extent.height) / 2 + 1, half.height - 1);
    const Image rows = decodeArea(half, {.x = 0, .y = firstRow, .extent = {half.width, lastRow + 1 - firstRow}});
    const auto texelAt = [&](uint32_t column, uint32_t row) { return rows.row(row - firstRow)[column]; };
    Image image(area.extent);
    for (uint32_t y = 0; y < image.height(); ++y) {
        for (uint32_t x = 0; x < image.width(); ++x)
            image.row(y)[x] = enlarged(half, area.x + x, area.y + y, texelAt);
    }
    return image;
}

void copyGreenToAlpha(std::span<const Rgba> greys, std::span<Rgba> texels) {
    for (size_t i = 0; i < greys.size(); ++i)
        texels[i][kAlpha] = greys[i][kGreen];
}

} // namespace

uint64_t TranscodedSurface::gpuBytesFor(uint32_t width, uint32_t height) const {
    if (packing == Packing::HalfSize)
        return blocks.format->gpuBytesFor(halved(width), halved(height));
    return blocks.format->gpuBytesFor(width, height) * (packing == Packing::SplitAlpha ? 2 : 1);
}

Result<TranscodedSurface> transcodeRecipe(const SymbolicSurface& surface, const Recipe& recipe, Progress& progress) {
    TranscodedSurface transcoded{.extent = extentOf(surface), .packing = recipe.packing, .blocks = {}};
    if (recipe.packing == Packing::HalfSize) {
        TRY_ASSIGN(transcoded.blocks, guardMemory([&] { return toHalfSize(surface, recipe, progress); }));
        return transcoded;
    }
    TRY_ASSIGN(transcoded.blocks, transcode(surface, *recipe.target, recipe.options, progress));
    if (recipe.packing == Packing::SplitAlpha) {
        TRY_ASSIGN(transcoded.alpha, toAlphaTexture(surface, recipe, progress));
    }
    return transcoded;
}

Result<Image> sampleAll(const TranscodedSurface& transcoded, Progress& progress) {
    return guardMemory([&]() -> Result<Image> {
        if (transcoded.packing == Packing::HalfSize)
            return sampleAllOfHalfSize(transcoded, progress);
        TRY_ASSIGN(Image image, decodeImage(transcoded.blocks, progress));
        if (transcoded.packing == Packing::SplitAlpha) {
            TRY(visitDecodedRows(transcoded.alpha, progress, [&](uint32_t y, std::span<const Rgba> greys) {
                copyGreenToAlpha(greys, image.row(y));
            }));
        }
        return image;
    });
}

Image sampleArea(const TranscodedSurface& transcoded, const Area& area) {
    if (transcoded.packing == Packing::HalfSize)
        return sampleAreaOfHalfSize(transcoded.blocks, area);
    Image image = decodeArea(transcoded.blocks, area);
    if (transcoded.packing == Packing::SplitAlpha) {
        const Image greys = decodeArea(transcoded.alpha, area);
        copyGreenToAlpha(greys.values(), image.values());
    }
    return image;
}

} // namespace texscope
