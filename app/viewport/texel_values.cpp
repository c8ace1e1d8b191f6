#include "viewport/texel_values.h"

#include "blocks/decoding/decode.h"

#include <cmath>

namespace texscope {
namespace {

/// In logical pixels: room for four lines of the smallest font.
constexpr double kSmallestLabelledTexel = 60;

QStringList mapTexts(const SurfaceMap& map, const Area& area) {
    QStringList texts;
    for (uint32_t y = area.y; y < area.y + area.extent.height; ++y) {
        for (uint32_t x = area.x; x < area.x + area.extent.width; ++x)
            texts << map.describe(x / map.cell.width, y / map.cell.height);
    }
    return texts;
}

QStringList channelTexts(const TranscodedSurface& transcoded, const Area& area) {
    const BlockFormat& format = *transcoded.blocks.format;
    const unsigned channels = transcoded.packing == Packing::SplitAlpha ? 4 : format.channels;
    const bool isFinerThanBytes = format.decodeFloatRows != nullptr;
    const FloatImage floats = isFinerThanBytes ? decodeFloatArea(transcoded.blocks, area) : FloatImage();
    const Image bytes = isFinerThanBytes ? Image() : sampleArea(transcoded, area);
    QStringList texts;
    for (size_t texel = 0; texel < area.extent.area(); ++texel) {
        QStringList lines;
        for (unsigned c = 0; c < channels; ++c) {
            const double value =
                isFinerThanBytes ? floats.values()[texel][c] : static_cast<float>(bytes.values()[texel][c]);
            const int digits = value == std::floor(value) ? 8 : 4;
            lines << QString("%1 %2").arg("RGBA"[c]).arg(value, 0, 'g', digits);
        }
        texts << lines.join('\n');
    }
    return texts;
}

/// The text of each texel of an area, row by row, with a line for each channel. Empty if the tile lacks that surface.
QStringList textsOf(const Scene& scene, const TileContent& tile, size_t surfaceIndex, QRect texels) {
    const Area area{static_cast<uint32_t>(texels.x()),
                    static_cast<uint32_t>(texels.y()),
                    {static_cast<uint32_t>(texels.width()), static_cast<uint32_t>(texels.height())}};
    if (tile.map)
        return mapTexts(*tile.map, area);
    const Picture* picture = tile.pictureOf(surfaceIndex);
    const Extent extent = extentOf(scene.surface->selfOrSibling(surfaceIndex).symbols);
    if (picture == nullptr || picture->transcoded.extent != extent)
        return {};
    return channelTexts(picture->transcoded, area);
}

} // namespace

QString texelText(const Scene& scene, const TileContent& tile, const TexelHit& hit) {
    return textsOf(scene, tile, hit.surfaceIndex, QRect(hit.texel, QSize(1, 1))).value(0).replace('\n', "  ");
}

std::vector<TexelLabel> texelLabels(const Scene& scene, const TileContent& tile,
                                    const std::vector<Placement>& placements, QSize tilePixels, double pixelRatio) {
    if (!scene.display.showsValues || scene.sheet.surfaceLayout() == SurfaceLayout::InsideCube)
        return {};
    std::vector<TexelLabel> labels;
    for (const Placement& placement : placements) {
        const QRect whole(QPoint(), toQt(extentOf(scene.surface->selfOrSibling(placement.surfaceIndex).symbols)));
        const QRect visible = placement.toTexels.mapRect(QRectF(QPointF(), tilePixels)).toAlignedRect() & whole;
        if (placement.zoom < kSmallestLabelledTexel * pixelRatio || visible.isEmpty())
            continue;
        const QTransform toTile = placement.toTexels.inverted() * QTransform::fromScale(1 / pixelRatio, 1 / pixelRatio);
        const QStringList texts = textsOf(scene, tile, placement.surfaceIndex, visible);
        if (texts.isEmpty())
            continue;
        for (int y = 0; y < visible.height(); ++y) {
            for (int x = 0; x < visible.width(); ++x) {
                const QRectF texel(visible.topLeft() + QPoint(x, y), QSizeF(1, 1));
                labels.push_back({.place = toTile.mapRect(texel), .text = texts[y * visible.width() + x]});
            }
        }
    }
    return labels;
}

} // namespace texscope
