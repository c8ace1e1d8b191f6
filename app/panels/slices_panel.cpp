#include "io/text/wording.h"
#include "panels/panels.h"

#include "panels/follow.h"
#include "panels/table_view.h"

namespace texscope {

QWidget* makeSlicesPanel(Workspace& workspace) {
    auto* view = new TableView("slices");
    followFile(workspace, view, [view](const Inspection& file) {
        view->setTable(tableOf(file, slicesTable));
        view->setEmptyText(file.document ? tr("No slices were read from this file.") : QString());
    });
    QObject::connect(view, &TableView::tableRowPicked, &workspace, [&workspace](int row) {
        Focus focus = focusOnSlice(*workspace.file().document, row);
        focus.blocks = {};
        workspace.setFocus(focus);
    });
    const auto followSelection = [&workspace, view] {
        const auto& document = workspace.file().document;
        const SurfaceEntry* surface = document ? document->findSurface(workspace.image(), workspace.level()) : nullptr;
        if (surface != nullptr && surface->alphaSlice != static_cast<uint32_t>(view->currentTableRow()))
            view->selectTableRow(static_cast<int>(surface->slice));
    };
    QObject::connect(&workspace, &Workspace::documentChanged, view, followSelection);
    QObject::connect(&workspace, &Workspace::selectionChanged, view, followSelection);
    return view;
}

} // namespace texscope
