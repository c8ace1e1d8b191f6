#pragma once

#include "workspace/current.h"

#include <QStatusBar>

namespace texscope {

class JobQueue;
class TileCanvas;

/// The file in one line, the progress of background work, the texel under the cursor and the zoom.
class StatusLine : public QStatusBar {
    Q_OBJECT

public:
    /// `canvas` may be null.
    StatusLine(const Current<DocumentModel>& file, const Current<OpenTexture>& texture, const JobQueue& folderJobs,
               TileCanvas* canvas);
};

} // namespace texscope
