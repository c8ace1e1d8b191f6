#include "io/text/wording.h"
#include "panels/panels.h"

#include "panels/follow.h"
#include "panels/table_view.h"
#include "workspace/selection.h"

namespace texscope {

QWidget* makeSlicesPanel(const Current<DocumentModel>& file, const Current<Selection>& selection) {
    auto* view = new TableView("slices");
    followInspection(file, view, [view](const Inspection& inspection) {
        view->setTable(tableOf(inspection, slicesTable));
        view->setEmptyText(inspection.document ? tr("No slices were read from this file.") : QString());
    });
    QObject::connect(view, &TableView::tableRowPicked, view, [file, selection](int row) {
        Focus focus = focusOnSlice(*file->document(), row);
        // An outline around the whole surface would say nothing.
        focus.blocks = {};
        selection->setFocus(focus);
    });
    const auto showSelection = [file, selection, view] {
        const auto& document = file->document();
        const SurfaceEntry* surface =
            document ? document->findSurface(selection->image(), selection->level()) : nullptr;
        // The row of the surface's alpha slice may stay selected.
        if (surface != nullptr && surface->alphaSlice != static_cast<uint32_t>(view->currentTableRow()))
            view->selectTableRow(static_cast<int>(surface->slice));
    };
    file.follow({&DocumentModel::documentChanged}, view, showSelection);
    selection.on(&Selection::surfaceSelected, view, showSelection);
    return view;
}

} // namespace texscope
