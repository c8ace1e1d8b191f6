#include "window/save_encoded.h"

#include "io/files/destination.h"
#include "io/text/wording.h"
#include "window/commands.h"
#include "window/dialogs.h"
#include "workspace/tab_list.h"
#include "workspace/write_queue.h"

#include <QFileInfo>
#include <QMainWindow>

namespace texscope {
namespace {

/// Owns all that it needs of the selected codec, so that nothing that happens to the tab afterwards changes the file.
WriteQueue::Writer writerOfSelected(const Encodings& encodings) {
    const Encodings::Entry& entry = *encodings.selected();
    return [codec = entry.codec, source = encodings.source(), shown = encodings.optionsOf(entry),
            finished = entry.isFinal() ? entry.trial : nullptr](const Destination& destination,
                                                                Progress& progress) -> Status {
        EncodeOptions options = shown;
        options.container = containerNamed(QFileInfo(destination.path).suffix().toLower().toStdString());
        if (finished && finished->document->container == options.container)
            return writeBytes(destination, finished->document->bytes());
        // What was in view is a draft, or is in another container.
        TRY_ASSIGN(const auto bytes, encode(*codec, *source, options, progress));
        return writeBytes(destination, bytes);
    };
}

} // namespace

QAction& addSaveEncoded(QMainWindow& window, const Current<Encodings>& encodings, const TabList& tabs,
                        WriteQueue& writes, QMenu& menu) {
    const Command command{tr("Save the Encoded Texture…"), tr("Write the selected codec's final result"),
                          QKeySequence::Save, tr("Save…")};
    QAction* action = addCommand(menu, command, [&window, encodings, &tabs, &writes] {
        const Codec& codec = *encodings->selected()->codec;
        QStringList filters;
        for (const std::string_view extension : codec.extensions())
            filters << "*." + toQt(extension);
        askWhereToSave(window, tr("Save %1").arg(toQt(codec.label)), filters.join(' '),
                       siblingPath(tabs.current().path(), '.' + toQt(nameOf(codec.containers[0]))),
                       [&writes, &tabs, writer = writerOfSelected(*encodings)](const QString& path) {
                           writes.write({path, tabs.inputs()}, writer);
                       });
    });
    encodings.follow({&Encodings::changed}, action, [encodings, action] {
        const Encodings::Entry* selected = encodings->selected();
        action->setEnabled(selected != nullptr && encodings->source() && !selected->failure);
    });
    return *action;
}

} // namespace texscope
