#include "panels/panels.h"

#include "panels/follow.h"
#include "panels/table_view.h"

namespace texscope {

QWidget* makeFindingsPanel(Workspace& workspace) {
    auto* view = new TableView("findings");
    followFile(workspace, view, [view](const Inspection& file) {
        view->setTable(tableOf(file, findingsTable));
        view->setEmptyText(file.analysis
                               ? QObject::tr("Nothing is wrong: every slice decodes, and every checksum holds.")
                           : file.document ? QObject::tr("Checking every slice…")
                                           : QString());
    });
    return view;
}

} // namespace texscope
