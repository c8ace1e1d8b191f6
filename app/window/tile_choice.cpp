#include "window/tile_choice.h"

#include "io/wording.h"
#include "workspace/workspace.h"

#include <QMenu>

namespace texscope {

TileChoice::TileChoice(Workspace& workspace, Settings& settings, QMenu& menu, QObject* parent)
    : QObject(parent), workspace_(workspace), settings_(settings) {
    TargetResults& targets = workspace.targets();
    for (const Target& target : allTargets()) {
        QAction* action = menu.addAction(QString());
        action->setCheckable(true);
        action->setToolTip(toQt(target.summary));
        connect(action, &QAction::triggered, &targets, [&targets, &target](bool isChosen) {
            targets.setUse(std::nullopt);
            targets.setChosen(target, isChosen);
        });
        const auto update = [&targets, &target, action] {
            action->setText(toQt(targets.of(target).figures.label()));
            action->setChecked(targets.isChosen(target));
            action->setEnabled(targets.subject() != nullptr &&
                               (action->isChecked() || targets.of(target).figures.unavailable.empty()));
        };
        connect(&targets, &TargetResults::changed, action, update);
        update();
    }
    connect(&workspace, &Workspace::opened, this, [this] { kind_.reset(); });
    connect(&workspace, &Workspace::documentChanged, this, &TileChoice::chooseForDocument);
    connect(&targets, &TargetResults::choiceChanged, this, &TileChoice::remember);
}

void TileChoice::chooseForDocument() {
    const auto& document = workspace_.file().document;
    if (!document)
        return;
    const FileKind kind = document->nativeFormat != nullptr ? FileKind::Native : FileKind::Transcodable;
    if (std::exchange(kind_, std::nullopt) != kind)
        workspace_.targets().setChosen(requested_.empty() ? settings_.chosenTargets(kind)
                                                          : std::exchange(requested_, {}));
    kind_ = kind;
}

void TileChoice::remember() {
    if (!kind_)
        return;
    workspace_.encodings().setComparesCodecs(false);
    settings_.setChosenTargets(*kind_, workspace_.targets().chosen());
}

} // namespace texscope
