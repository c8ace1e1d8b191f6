#include "window/save_encoded.h"

#include "io/destination.h"
#include "io/wording.h"
#include "window/commands.h"
#include "window/dialogs.h"
#include "window/file_tabs.h"
#include "workspace/workspace.h"

#include <QFileInfo>
#include <QMainWindow>
#include <QStatusBar>

namespace texscope {
namespace {

void save(QMainWindow& window, Workspace& workspace, const Destination& destination) {
    const Encodings& encodings = workspace.encodings();
    const Encodings::Entry* entry = encodings.selected();
    if (entry == nullptr || !encodings.source())
        return showMessage(window, tr("Nothing was saved"), tr("The image changed while the name was chosen."));
    EncodeOptions options = encodings.optionsOf(*entry);
    options.container = QFileInfo(destination.path).suffix().toLower().toStdString();
    const bool isAtHand = entry->isFinal() && entry->trial && entry->trial->document->container == options.container;
    workspace.chores().submit(
        tr("Saving"),
        [destination, options, codec = entry->codec, source = encodings.source(),
         ready = isAtHand ? entry->trial : nullptr](Progress& progress) -> Status {
            if (ready)
                return writeBytes(destination, ready->document->bytes());
            const auto bytes = encode(*codec, *source, options, progress);
            return bytes ? writeBytes(destination, *bytes) : bytes.failure();
        },
        [&window, name = displayName(destination.path)](const Status& written) {
            if (written)
                window.statusBar()->showMessage(tr("Saved %1").arg(name), 5000);
            else
                showMessage(window, tr("%1 was not saved").arg(name), toQt(written.failure().message));
        });
}

} // namespace

QAction& addSaveEncoded(QMainWindow& window, Workspace& workspace, FileTabs& tabs, QMenu& menu) {
    const Encodings& encodings = workspace.encodings();
    const Command command{tr("Save the Encoded Texture…"), tr("Write the selected codec's final result"),
                          QKeySequence::Save, tr("Save…")};
    QAction* action = addCommand(menu, command, [&] {
        QStringList filters;
        const std::vector<std::string> containers = encodings.selected()->codec->containerList();
        for (const std::string& container : containers)
            filters << "*." + toQt(container);
        askWhereToSave(window, tr("Save %1").arg(toQt(encodings.selected()->codec->label)), filters.join(' '),
                       siblingPath(workspace.path(), '.' + toQt(containers[0])), [&](const QString& path) {
                           save(window, workspace, {path, tabs.inputs()});
                       });
    });
    action->setEnabled(false);
    QObject::connect(&encodings, &Encodings::changed, action, [&encodings, action] {
        action->setEnabled(encodings.selected() != nullptr && encodings.source() && !encodings.selected()->failure);
    });
    return *action;
}

} // namespace texscope
