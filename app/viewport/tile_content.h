#pragma once

#include "workspace/workspace.h"

namespace texscope {

/// All that one tile shows.
struct TileContent {
    QString title;
    QString score;
    QString details;
    QString format{}; ///< With `reason`, set for a route, whose title is the device.
    QString reason{};
    QString toolTip;
    QString message; ///< Stands in place of a missing picture.
    bool isReference = false;
    std::optional<Picture> picture;
};

/// The reference, then each chosen target. Empty while there is no surface.
[[nodiscard]] std::vector<TileContent> tilesOf(const Workspace& workspace);

/// The stored channels of one texel, such as "R 201  G 77  B 12".
[[nodiscard]] QString texelText(const Picture& picture, QPoint texel);

} // namespace texscope
