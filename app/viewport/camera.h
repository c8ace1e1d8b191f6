#pragma once

#include "viewport/sheet.h"

#include <QVector3D>

namespace texscope {

/// All that the mouse changes in the tiles. Each tab has its own.
struct Camera {
    ViewTransform view{};
    Gaze gaze{};
    double divider = 0.5; ///< Of a wipe, as a share of the width.
    QVector3D light = QVector3D(-0.5F, 0.5F, 0.7F).normalized();
};

} // namespace texscope
