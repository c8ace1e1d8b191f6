#pragma once

#include "workspace/current.h"

class QAction;
class QMainWindow;
class QMenu;

namespace texscope {

class TabList;
class WriteQueue;

/// The command that writes the selected codec's final result, in the container that the file's name asks for.
QAction& addSaveEncoded(QMainWindow& window, const Current<Encodings>& encodings, const TabList& tabs,
                        WriteQueue& writes, QMenu& menu);

} // namespace texscope
