#include "panels/panels.h"

#include "panels/formats_model.h"
#include "panels/table_view.h"
#include "workspace/workspace.h"

namespace texscope {

QWidget* makeFormatsPanel(Workspace& workspace) {
    auto* model = new FormatsModel(workspace.targets());
    auto* view = new TableView("formats", model);
    QObject::connect(&workspace.targets(), &TargetResults::changed, view,
                     [view, model] { view->setTable(model->currentTable()); });
    return view;
}

} // namespace texscope
