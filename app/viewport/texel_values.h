#pragma once

#include "viewport/scene.h"

namespace texscope {

/// The stored channels of one texel, such as "R 201  G 77  B 12", or a map's figure there.
[[nodiscard]] QString texelText(const Scene& scene, const TileContent& tile, const TexelHit& hit);

struct TexelLabel {
    QRectF place; ///< In the tile's logical pixels.
    QString text;
};

/// One for each texel in view, if they are large enough to be written in.
[[nodiscard]] std::vector<TexelLabel> texelLabels(const Scene& scene, const TileContent& tile,
                                                  const std::vector<Placement>& placements, QSize tilePixels,
                                                  double pixelRatio);

} // namespace texscope
