#pragma once

#include "workspace/maps.h"
#include "workspace/picture.h"

namespace texscope {

class OpenTexture;

/// All that one tile shows.
struct TileContent {
    QString title;
    QString score;
    QString details;
    QString warning{}; ///< What the format loses, or that the surface is damaged.
    QString format{};  ///< With `reason`, set for a route, whose title is the device.
    QString reason{};
    QString toolTip;
    QString message; ///< Stands in place of a missing picture.
    bool isReference = false;
    std::optional<Picture> picture;
    std::vector<std::optional<Picture>> siblings{};
    std::shared_ptr<const SurfaceMap> map{}; ///< Drawn in place of the picture.

    bool operator==(const TileContent&) const = default;

    /// By the index of `PreparedSurface::selfOrSibling`. Null if there is none.
    [[nodiscard]] const Picture* pictureOf(size_t surfaceIndex) const;
};

/// The reference, then each chosen target. Empty while there is no surface.
[[nodiscard]] std::vector<TileContent> tilesOf(const OpenTexture& texture, const Display& display);

} // namespace texscope
