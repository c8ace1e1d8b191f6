#pragma once

#include <QStatusBar>

namespace texscope {

class TileCanvas;
class Workspace;

/// The file in one line, the progress of background work, the texel under the cursor and the zoom.
class StatusLine : public QStatusBar {
    Q_OBJECT

public:
    /// `canvas` may be null.
    StatusLine(Workspace& workspace, TileCanvas* canvas);
};

} // namespace texscope
