#include "panels/panels.h"

#include "panels/formats_model.h"
#include "panels/options_form.h"
#include "panels/table_view.h"
#include "panels/use_form.h"
#include "workspace/target_results.h"

#include <QBoxLayout>

namespace texscope {

QWidget* makeFormatsPanel(const Current<TargetResults>& targets) {
    auto* model = new FormatsModel(targets);
    auto* view = new TableView("formats", model);
    view->setTable(model->currentTable());
    view->sortByColumn(FormatsModel::kPsnrColumn, Qt::DescendingOrder);
    targets.follow({&TargetResults::changed}, view, [view, model] { view->setTable(model->currentTable()); });
    auto* panel = new QWidget;
    auto* column = new QVBoxLayout(panel);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(makeUseForm(targets));
    column->addWidget(view, 1);
    column->addWidget(makeOptionsForm(targets));
    return panel;
}

} // namespace texscope
