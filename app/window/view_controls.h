#pragma once

class QMenu;
class QStatusBar;
class QToolBar;

namespace texscope {

class Viewport;
class Workspace;

/// What tiles are compared by, and how they are arranged.
void addComparisonControls(Workspace& workspace, Viewport& viewport, QToolBar& toolBar, QMenu& menu,
                           QStatusBar& status);
/// How a picture is drawn: channels, sampling, background, surfaces and zoom.
void addViewControls(Workspace& workspace, Viewport& viewport, QToolBar& toolBar, QMenu& menu);

} // namespace texscope
