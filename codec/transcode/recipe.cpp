#include "transcode/recipe.h"

#include "blocks/bc/bc1.h"
#include "blocks/decoding/decode.h"
#include "blocks/uncompressed/uncompressed.h"

#include <algorithm>

namespace texscope {
namespace {

constexpr uint32_t kRowsPerStrip = 64;

uint32_t halved(uint32_t size) {
    return divideRoundingUp(size, 2);
}

/// A weighted mean of the texels at two columns and two rows. `nearShare` of `total` goes to the first of each.
template <class TexelAt>
Rgba blend(std::array<uint32_t, 2> xs, std::array<uint32_t, 2> ys, int nearShare, int total, const TexelAt& texelAt) {
    const std::array shares = {nearShare, total - nearShare};
    std::array<int, 4> sums{};
    for (unsigned corner = 0; corner < 4; ++corner) {
        const Rgba texel = texelAt(xs[corner % 2], ys[corner / 2]);
        for (unsigned c = 0; c < 4; ++c)
            sums[c] += shares[corner % 2] * shares[corner / 2] * texel[c];
    }
    Rgba mean;
    for (unsigned c = 0; c < 4; ++c)
        mean[c] = static_cast<uint8_t>((sums[c] + total * total / 2) / (total * total));
    return mean;
}

template <class TexelAt>
Rgba enlarged(const BlockView& half, uint32_t x, uint32_t y, const TexelAt& texelAt) {
    const auto nearAndFar = [](uint32_t at, uint32_t size) {
        return std::array{at / 2, at % 2 == 0 ? std::max(at / 2, 1U) - 1 : std::min(at / 2 + 1, size - 1)};
    };
    return blend(nearAndFar(x, half.width), nearAndFar(y, half.height), 3, 4, texelAt);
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

Result<BlockImage> shrink(const SymbolicSurface& surface, const BlockFormat& format, Progress& progress) {
    const auto image = decodeTexels(surface, progress);
    if (!image)
        return image.failure();
    const Extent half{halved(image->width()), halved(image->height())};
    ByteBuffer bytes(format.bytesFor(half.width, half.height));
    const Status status = forEachTexel(half, progress, [&](uint32_t x, uint32_t y) {
        const Rgba mean =
            blend({2 * x, std::min(2 * x + 1, image->width() - 1)}, {2 * y, std::min(2 * y + 1, image->height() - 1)},
                  1, 2, [&](uint32_t column, uint32_t row) { return image->row(row)[column]; });
        uint8_t* target = &bytes[(size_t{y} * half.width + x) * format.blockBytes];
        if (&format == &kRgb565Format)
            store(target, static_cast<uint16_t>(bc1::nearest565(mean)));
        else
            store(target, mean);
    });
    if (!status)
        return status.failure();
    return BlockImage::adopt(format, half.width, half.height, std::move(bytes));
}

} // namespace

uint64_t TranscodedSurface::gpuBytesFor(uint32_t width, uint32_t height) const {
    if (packing == Packing::HalfSize)
        return blocks.format->gpuBytesFor(halved(width), halved(height));
    return blocks.format->gpuBytesFor(width, height) * (packing == Packing::SplitAlpha ? 2 : 1);
}

Result<TranscodedSurface> transcodeRecipe(const SymbolicSurface& surface, const Recipe& recipe, Progress& progress) {
    auto blocks = recipe.packing == Packing::HalfSize
                      ? guardMemory([&] { return shrink(surface, *recipe.target->format, progress); })
                      : transcode(surface, *recipe.target, recipe.options, progress);
    if (!blocks)
        return blocks.failure();
    TranscodedSurface transcoded{extentOf(surface), recipe.packing, std::move(*blocks)};
    if (recipe.packing == Packing::SplitAlpha) {
        auto alpha = transcode(surface, *recipe.target, {.alphaToOpaque = true}, progress);
        if (!alpha)
            return alpha.failure();
        transcoded.alpha = std::move(*alpha);
    }
    return transcoded;
}

Result<Image> sampleAll(const TranscodedSurface& transcoded, Progress& progress) {
    return guardMemory([&]() -> Result<Image> {
        auto image = decodeImage(transcoded.blocks, progress);
        Status status;
        if (image && transcoded.packing == Packing::SplitAlpha) {
            status = visitDecodedRows(transcoded.alpha, progress, [&](uint32_t y, std::span<const Rgba> greys) {
                for (size_t x = 0; x < greys.size(); ++x)
                    image->row(y)[x][kAlpha] = greys[x][kGreen];
            });
        } else if (image && transcoded.packing == Packing::HalfSize) {
            const Image half = std::exchange(*image, Image(transcoded.extent.width, transcoded.extent.height));
            status = forEachTexel(transcoded.extent, progress, [&](uint32_t x, uint32_t y) {
                image->row(y)[x] = enlarged(transcoded.blocks, x, y,
                                            [&](uint32_t column, uint32_t row) { return half.row(row)[column]; });
            });
        }
        if (!status)
            return status.failure();
        return image;
    });
}

Image sampleArea(const TranscodedSurface& transcoded, const Area& area) {
    if (transcoded.packing == Packing::HalfSize) {
        const uint32_t top = std::max(area.y / 2, 1U) - 1;
        const uint32_t bottom = std::min((area.y + area.extent.height) / 2 + 1, transcoded.blocks.height - 1);
        const Image rows = decodeArea(transcoded.blocks, {0, top, {transcoded.blocks.width, bottom + 1 - top}});
        Image image(area.extent);
        for (uint32_t i = 0; Rgba & texel : image.values()) {
            texel = enlarged(transcoded.blocks, area.x + i % image.width(), area.y + i / image.width(),
                             [&](uint32_t column, uint32_t row) { return rows.row(row - top)[column]; });
            ++i;
        }
        return image;
    }
    Image image = decodeArea(transcoded.blocks, area);
    const Image greys = transcoded.packing == Packing::SplitAlpha ? decodeArea(transcoded.alpha, area) : Image();
    for (size_t i = 0; i < greys.values().size(); ++i)
        image.values()[i][kAlpha] = greys.values()[i][kGreen];
    return image;
}

} // namespace texscope
