#pragma once

#include "workspace/current.h"

class QMenu;
class QStatusBar;
class QToolBar;

namespace texscope {

class TileCanvas;
class Viewport;

/// What tiles are compared by, and how they are arranged.
void addComparisonControls(const Current<ViewState>& view, const Current<Selection>& selection, Viewport& viewport,
                           QToolBar& toolBar, QMenu& menu, QStatusBar& status);
/// How a picture is drawn: channels, sampling, background, surfaces and zoom. `canvas` may be null.
void addViewControls(const Current<ViewState>& view, const Current<DocumentModel>& file, TileCanvas* canvas,
                     QToolBar& toolBar, QMenu& menu);

} // namespace texscope
