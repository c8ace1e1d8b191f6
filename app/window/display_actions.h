#pragma once

#include "window/commands.h"
#include "workspace/current.h"
#include "workspace/view_state.h"

#include <QActionGroup>

/// Menu entries that change one setting of the `Display` in view, and show its value.
namespace texscope {

/// Picks a setting out of a `Display`.
template <class Value>
using DisplaySetting = Value& (*)(Display&);

/// What choosing the entry that is already chosen does.
enum class Reselect : uint8_t { Stays, ReturnsToFirst };

/// Keeps `action` checked while the setting has this value.
template <class Value>
void checkWhile(QAction* action, const Current<ViewState>& view, DisplaySetting<Value> setting, Value value) {
    action->setCheckable(true);
    view.follow({&ViewState::displayChanged}, action, [=] {
        Display display = view->display();
        action->setChecked(setting(display) == value);
    });
}

template <class Value>
QActionGroup& addChoice(QMenu& menu, const Current<ViewState>& view, DisplaySetting<Value> setting,
                        const std::vector<std::pair<Value, Command>>& options, Reselect reselect = Reselect::Stays) {
    auto* group = new QActionGroup(&menu);
    for (const auto& option : options) {
        const Value value = option.first;
        const Value ifReselected = reselect == Reselect::Stays ? value : options[0].first;
        const auto choose = [=](Display& display) {
            setting(display) = setting(display) == value ? ifReselected : value;
        };
        QAction* action = addCommand(menu, option.second, [view, choose] { view->change(choose); });
        checkWhile(group->addAction(action), view, setting, value);
    }
    return *group;
}

inline QAction* addSwitch(QMenu& menu, const Current<ViewState>& view, const Command& command,
                          DisplaySetting<bool> setting) {
    const auto invert = [setting](Display& display) { setting(display) = !setting(display); };
    QAction* action = addCommand(menu, command, [view, invert] { view->change(invert); });
    checkWhile(action, view, setting, true);
    return action;
}

} // namespace texscope
