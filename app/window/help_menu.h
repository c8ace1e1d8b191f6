#pragma once

class QMainWindow;
class QMenu;
class QString;

namespace texscope {

/// `graphics` names the OpenGL driver, or what is wrong with it.
void addHelp(QMainWindow& window, QMenu& menu, const QString& graphics);

} // namespace texscope
