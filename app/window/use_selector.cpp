#include "window/use_selector.h"

#include "io/text/wording.h"
#include "window/commands.h"
#include "workspace/target_results.h"

#include <QActionGroup>
#include <QComboBox>
#include <QMenu>
#include <QToolBar>

namespace texscope {
namespace {

/// Empty while the tiles show the chosen formats.
std::optional<Use> useOfDevices(const TargetResults& targets) {
    if (!targets.showsDevices())
        return std::nullopt;
    return targets.chosenUse().value_or(targets.surface() != nullptr ? targets.surface()->reference.use() : Use::Color);
}

} // namespace

void addUseSelector(const Current<TargetResults>& targets, QToolBar& toolBar, QMenu& menu) {
    auto* group = new QActionGroup(&menu);
    const auto add = [&](Command command, std::optional<Use> use) {
        command.key = Qt::CTRL | static_cast<Qt::Key>(Qt::Key_1 + group->actions().size());
        QAction* action = group->addAction(addCommand(menu, command, [targets, use] {
            if (use)
                targets->chooseUse(use);
            targets->setShowsDevices(use.has_value());
        }));
        action->setCheckable(true);
        targets.follow({&TargetResults::changed}, action,
                       [targets, use, action] { action->setChecked(useOfDevices(*targets) == use); });
    };
    add({tr("Chosen formats"), tr("A tile for each format that is ticked")}, std::nullopt);
    for (const UseName& use : kUses)
        add({tr("Deploy: %1").arg(toQt(use.label).toLower()), tr("A tile for each kind of device")}, use.use);
    toolBar.addWidget(
        comboFor(*group, "use", tr("Show the formats that you choose, or what each kind of device should get")));
}

} // namespace texscope
