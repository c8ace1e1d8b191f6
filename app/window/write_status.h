#pragma once

class QMainWindow;

namespace texscope {

class WriteQueue;

/// Shows the progress of writes in the status bar, with a button that stops them, and tells how each one ended. A
/// failure gets a message that stays until the user closes it.
void addWriteStatus(QMainWindow& window, WriteQueue& writes);

} // namespace texscope
