#pragma once

#include "workspace/view_transform.h"

#include <QVector3D>

namespace texscope {

/// Where the eye inside a cubemap looks. Angles are in degrees.
struct CubeCamera {
    double yaw = 0;
    double pitch = 0;
    double fieldOfView = 90; ///< Across the tile's shorter side.
};

/// All that the mouse changes in the tiles.
struct Camera {
    ViewTransform view{};
    CubeCamera cube{};
    double divider = 0.5; ///< Of a wipe, as a share of the width.
    /// The direction to the light of a lit normal map. It starts at the top left, so that bumps look raised.
    QVector3D light = QVector3D(-0.5F, 0.5F, 0.7F).normalized();
};

} // namespace texscope
