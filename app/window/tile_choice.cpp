#include "window/tile_choice.h"

#include "io/text/wording.h"
#include "workspace/document_model.h"
#include "workspace/settings.h"
#include "workspace/target_results.h"

#include <QMenu>

namespace texscope {
namespace {

void addEntry(const Current<TargetResults>& targets, const Target& target, QMenu& menu) {
    QAction* action = menu.addAction(QString());
    action->setCheckable(true);
    action->setToolTip(toQt(target.summary));
    QObject::connect(action, &QAction::triggered, action, [targets, &target](bool isChosen) {
        targets->setShowsDevices(false);
        targets->setChosen(target, isChosen);
    });
    targets.follow({&TargetResults::changed}, action, [targets, &target, action] {
        const TargetFigures& figures = targets->of(target).figures;
        action->setText(toQt(figures.label()));
        action->setChecked(targets->isChosen(target));
        action->setEnabled(targets->surface() != nullptr && (action->isChecked() || figures.unavailable.empty()));
    });
}

FileKind kindOf(const Document& document) {
    if (document.nativeFormat == nullptr)
        return FileKind::Transcodable;
    if (document.universal.codec == UniversalCodec::None)
        return FileKind::Native;
    if (document.nativeFormat->isHdr())
        return FileKind::TranscodableHdr;
    return document.universal.codec == UniversalCodec::Xubc7 ? FileKind::TranscodableBc7 : FileKind::TranscodableAstc;
}

void chooseForDocument(const Document& document, TargetResults& targets, const Settings& settings) {
    const FileKind kind = kindOf(document);
    const TargetChoices& choices = targets.choices();
    if (choices.chosenFor == kind)
        return;
    // A choice that is there before the file is read comes from the command line.
    const bool isRequested = !choices.chosenFor && !choices.chosen.empty();
    targets.chooseFor(kind, isRequested ? choices.chosen : settings.chosenTargets(kind));
}

} // namespace

void addTileChoice(const Current<DocumentModel>& file, const Current<TargetResults>& targets, Settings& settings,
                   QMenu& menu) {
    for (const Target& target : allTargets())
        addEntry(targets, target, menu);
    file.on(&DocumentModel::documentChanged, &menu, [file, targets, &settings] {
        if (file->document())
            chooseForDocument(*file->document(), *targets, settings);
    });
    targets.on(&TargetResults::tilesChosen, &menu, [targets, &settings] {
        if (const std::optional<FileKind> kind = targets->choices().chosenFor)
            settings.setChosenTargets(*kind, targets->chosen());
    });
}

} // namespace texscope
