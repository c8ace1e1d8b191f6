#include "panels/panels.h"

#include "io/reports/route_report.h"
#include "io/text/wording.h"
#include "panels/table_view.h"
#include "workspace/workspace.h"

namespace texscope {

QWidget* makeDeploymentPanel(Workspace& workspace) {
    auto* view = new TableView("deployment");
    const auto show = [view, &targets = workspace.targets()] {
        view->setTable(routesTable(targets.routeFigures()));
        const Failure* failure = targets.deploymentFailure();
        view->setEmptyText(
            failure != nullptr
                ? tr("No routes: %1.").arg(toQt(failure->message))
                : tr("Choose Deploy in the toolbar, to see which format each kind of device should get."));
    };
    QObject::connect(&workspace.targets(), &TargetResults::changed, view, show);
    show();
    return view;
}

} // namespace texscope
