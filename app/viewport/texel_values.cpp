#include "viewport/texel_values.h"
#include "blocks/decoding/decode.h"

#include <cmath>

namespace texscope {
namespace {

/// The text of each texel of an area, row by row, with a line for each channel.
QStringList textsOf(const Scene& scene, const TileContent& tile, size_t surface, QRect texels) {
    const Area area{static_cast<uint32_t>(texels.x()),
                    static_cast<uint32_t>(texels.y()),
                    {static_cast<uint32_t>(texels.width()), static_cast<uint32_t>(texels.height())}};
    const Picture* picture = tile.pictureOf(surface);
    QStringList texts;
    for (uint32_t i = 0; tile.map && i < area.extent.area(); ++i)
        texts << tile.map->describe((area.x + i % area.extent.width) / tile.map->cell.width,
                                    (area.y + i / area.extent.width) / tile.map->cell.height);
    if (tile.map || picture == nullptr || picture->shipped.extent != extentOf(scene.subject->surface(surface).symbols))
        return texts;
    const TranscodedSurface& shipped = picture->shipped;
    const bool isFiner = shipped.blocks.format->decodeFloatRows != nullptr;
    const FloatImage floats = isFiner ? decodeFloatArea(shipped.blocks, area) : FloatImage();
    const Image bytes = isFiner ? Image() : sampleArea(shipped, area);
    for (size_t i = 0; i < area.extent.area(); ++i) {
        QStringList channels;
        for (unsigned c = 0; c < (shipped.packing == Packing::SplitAlpha ? 4 : shipped.blocks.format->channels); ++c) {
            const double value = isFiner ? floats.values()[i][c] : static_cast<float>(bytes.values()[i][c]);
            channels << QString("%1 %2").arg("RGBA"[c]).arg(value, 0, 'g', value == std::floor(value) ? 8 : 4);
        }
        texts << channels.join('\n');
    }
    return texts;
}

} // namespace

QString texelText(const Scene& scene, const TileContent& tile, const TexelHit& hit) {
    return textsOf(scene, tile, hit.surface, QRect(hit.texel, QSize(1, 1))).value(0).replace('\n', "  ");
}

std::vector<TexelLabel> texelLabels(const Scene& scene, const TileContent& tile,
                                    const std::vector<Placement>& placements, QSize tilePixels, double pixelRatio) {
    constexpr double kSmallestLabelled = 60;
    std::vector<TexelLabel> labels;
    for (const Placement& placement : placements) {
        if (!scene.display.showsValues || placement.zoom < kSmallestLabelled * pixelRatio ||
            scene.sheet.spread() == Spread::LookAround)
            continue;
        const QRect surface(QPoint(), toQt(extentOf(scene.subject->surface(placement.surface).symbols)));
        const QRect visible = placement.toTexels.mapRect(QRectF(QPointF(), tilePixels)).toAlignedRect() & surface;
        const QTransform toTile = placement.toTexels.inverted() * QTransform::fromScale(1 / pixelRatio, 1 / pixelRatio);
        const QStringList texts = visible.isEmpty() ? QStringList() : textsOf(scene, tile, placement.surface, visible);
        for (int i = 0; i < texts.size(); ++i)
            labels.push_back({toTile.mapRect(QRectF(
                                  visible.topLeft() + QPoint(i % visible.width(), i / visible.width()), QSizeF(1, 1))),
                              texts[i]});
    }
    return labels;
}

} // namespace texscope
