#pragma once

class QAction;
class QMainWindow;
class QMenu;

namespace texscope {

class FileTabs;
class Workspace;
class WriteQueue;

/// The command that writes the selected codec's final result, in the container that the file's name asks for.
QAction& addSaveEncoded(QMainWindow& window, Workspace& workspace, FileTabs& tabs, WriteQueue& writes, QMenu& menu);

} // namespace texscope
