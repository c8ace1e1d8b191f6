#pragma once

#include <QMenu>

#include <functional>

class QActionGroup;
class QComboBox;

namespace texscope {

/// How long the outcome of a command stays in the status bar.
inline constexpr int kStatusMessageMilliseconds = 8000;

/// What the user sees of an action.
struct Command {
    QString text;
    QString toolTip;
    QKeySequence key{};
    QString brief{}; ///< Its label on a button, if that differs.
};

QAction* addCommand(QMenu& menu, const Command& command, const std::function<void()>& run);
/// A submenu that shows its tooltips.
QMenu& addSubmenu(QMenu& menu, const QString& title);

/// A list for the toolbar that stands for the actions of a group.
[[nodiscard]] QComboBox* comboFor(QActionGroup& group, const char* name, const QString& toolTip);

} // namespace texscope
