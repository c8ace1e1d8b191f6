#pragma once

#include "window/commands.h"
#include "workspace/workspace.h"

#include <QActionGroup>

/// Menu entries that set a member of the workspace's `Display`, and follow it.
namespace texscope {

/// What choosing the entry that is already chosen does.
enum class Again : uint8_t { Stays, GoesBackToFirst };

template <class Value>
QActionGroup& addChoice(QMenu& menu, Workspace& workspace, Value Display::*setting,
                        const std::vector<std::pair<Value, Command>>& options, Again again = Again::Stays) {
    auto* group = new QActionGroup(&menu);
    for (const auto& option : options) {
        const Value value = option.first;
        const Value otherwise = again == Again::Stays ? value : options[0].first;
        QAction* action = group->addAction(addCommand(menu, option.second, [&workspace, setting, value, otherwise] {
            workspace.change(setting, workspace.display().*setting == value ? otherwise : value);
        }));
        action->setCheckable(true);
        const auto follow = [&workspace, setting, value, action] {
            action->setChecked(workspace.display().*setting == value);
        };
        QObject::connect(&workspace, &Workspace::displayChanged, action, follow);
        follow();
    }
    return *group;
}

inline QAction* addSwitch(QMenu& menu, Workspace& workspace, bool Display::*setting, const Command& command) {
    QActionGroup& group = addChoice<bool>(menu, workspace, setting, {{true, command}});
    QAction* action = group.actions()[0];
    group.removeAction(action);
    QObject::connect(action, &QAction::triggered, &workspace,
                     [&workspace, setting](bool isOn) { workspace.change(setting, isOn); });
    return action;
}

} // namespace texscope
