#include "window/commands.h"

#include <QActionGroup>
#include <QComboBox>

namespace texscope {

QAction* addCommand(QMenu& menu, const Command& command, const std::function<void()>& run) {
    QAction* action = menu.addAction(command.text, command.key);
    action->setToolTip(command.key.isEmpty()
                           ? command.toolTip
                           : command.toolTip + " (" + command.key.toString(QKeySequence::NativeText) + ')');
    action->setIconText(command.brief);
    QObject::connect(action, &QAction::triggered, &menu, run);
    return action;
}

QMenu& addSubmenu(QMenu& menu, const QString& title) {
    QMenu& submenu = *menu.addMenu(title);
    submenu.setToolTipsVisible(true);
    return submenu;
}

QComboBox* comboFor(QActionGroup& group, const char* name, const QString& toolTip) {
    auto* combo = new QComboBox;
    combo->setObjectName(name);
    combo->setToolTip(toolTip);
    // With the focus it would take the letters that are shortcuts.
    combo->setFocusPolicy(Qt::TabFocus);
    for (QAction* action : group.actions()) {
        const int index = combo->count();
        combo->addItem(action->iconText());
        combo->setItemData(index, action->toolTip(), Qt::ToolTipRole);
        const auto follow = [combo, action, index] {
            // A combo box keeps an item's flags under this role, and no flags disable the item.
            combo->setItemData(index, action->isEnabled() ? QVariant() : QVariant(0), Qt::UserRole - 1);
            if (action->isChecked())
                combo->setCurrentIndex(index);
        };
        QObject::connect(action, &QAction::changed, combo, follow);
        follow();
    }
    QObject::connect(combo, &QComboBox::activated, &group, [&group](int index) {
        if (!group.actions()[index]->isChecked())
            group.actions()[index]->trigger();
    });
    return combo;
}

} // namespace texscope
