#pragma once

class QAction;
class QMainWindow;
class QMenu;

namespace texscope {

class FileTabs;
class Workspace;

/// Docks every panel in its usual place, and brings each to the front when the work turns to it.
void addDocks(QMainWindow& window, Workspace& workspace, FileTabs& tabs, QAction& saveEncoded, QMenu& menu);

} // namespace texscope
