#include "panels/panels.h"

#include "panels/formats_model.h"
#include "panels/options_form.h"
#include "panels/table_view.h"
#include "panels/use_form.h"
#include "workspace/workspace.h"

#include <QBoxLayout>

namespace texscope {

QWidget* makeFormatsPanel(Workspace& workspace) {
    auto* model = new FormatsModel(workspace.targets());
    auto* view = new TableView("formats", model);
    view->setTable(model->currentTable());
    view->sortByColumn(FormatsModel::kPsnrColumn, Qt::DescendingOrder);
    QObject::connect(&workspace.targets(), &TargetResults::changed, view,
                     [view, model] { view->setTable(model->currentTable()); });
    auto* panel = new QWidget;
    auto* column = new QVBoxLayout(panel);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(makeUseForm(workspace.targets()));
    column->addWidget(view, 1);
    column->addWidget(makeOptionsForm(workspace.targets()));
    return panel;
}

} // namespace texscope
