#include "window/use_selector.h"

#include "io/wording.h"
#include "workspace/target_results.h"

#include <QActionGroup>
#include <QComboBox>
#include <QMenu>
#include <QToolBar>

namespace texscope {

void addUseSelector(TargetResults& targets, QToolBar& toolBar, QMenu& menu) {
    auto* choice = new QComboBox;
    choice->setObjectName("use");
    choice->setToolTip(QObject::tr("Show the formats that you choose, or what each kind of device should get"));
    toolBar.addWidget(choice);
    auto* group = new QActionGroup(choice);
    const auto add = [&](const QString& text, std::optional<Use> use) {
        const int index = choice->count();
        choice->addItem(text);
        QAction* action =
            group->addAction(menu.addAction(text, QKeySequence(Qt::CTRL | static_cast<Qt::Key>(Qt::Key_1 + index))));
        action->setCheckable(true);
        QObject::connect(action, &QAction::triggered, &targets, [&targets, use] { targets.setUse(use); });
        const auto show = [&targets, use, action, choice, index] {
            if (targets.use() != use)
                return;
            action->setChecked(true);
            choice->setCurrentIndex(index);
        };
        QObject::connect(&targets, &TargetResults::changed, action, show);
        show();
    };
    add(QObject::tr("Chosen formats"), std::nullopt);
    for (const UseName& use : kUses)
        add(QObject::tr("Deploy: %1").arg(toQt(use.label).toLower()), use.use);
    QObject::connect(choice, &QComboBox::activated, group, [group](int index) { group->actions()[index]->trigger(); });
}

} // namespace texscope
