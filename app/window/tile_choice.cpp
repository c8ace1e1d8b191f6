#include "window/tile_choice.h"

#include "io/text/wording.h"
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
            targets.setShowsDevices(false);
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
    connect(&workspace, &Workspace::documentChanged, this, &TileChoice::chooseForDocument);
    connect(&targets, &TargetResults::choiceChanged, this, &TileChoice::remember);
}

void TileChoice::chooseForDocument() {
    const auto& document = workspace_.file().document;
    if (!document)
        return;
    const FileKind kind = document->nativeFormat != nullptr ? FileKind::Native : FileKind::Transcodable;
    const TargetChoices& choices = workspace_.targets().choices();
    if (choices.chosenFor == kind)
        return;
    // A choice that is there before the file is read comes from the command line.
    const bool isRequested = !choices.chosenFor && !choices.chosen.empty();
    workspace_.targets().chooseFor(kind, isRequested ? choices.chosen : settings_.chosenTargets(kind));
}

void TileChoice::remember() {
    const TargetChoices& choices = workspace_.targets().choices();
    if (!choices.chosenFor)
        return;
    workspace_.encodings().setComparesCodecs(false);
    settings_.setChosenTargets(*choices.chosenFor, choices.chosen);
}

} // namespace texscope
