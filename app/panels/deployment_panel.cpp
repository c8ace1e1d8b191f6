#include "panels/panels.h"

#include "io/reports/route_report.h"
#include "io/text/wording.h"
#include "panels/table_view.h"
#include "workspace/target_results.h"

namespace texscope {

QWidget* makeDeploymentPanel(const Current<TargetResults>& targets) {
    auto* view = new TableView("deployment");
    targets.follow({&TargetResults::changed}, view, [view, targets] {
        view->setTable(routesTable(targets->routeFigures()));
        const Failure* failure = targets->deploymentFailure();
        view->setEmptyText(
            failure != nullptr
                ? tr("No routes: %1.").arg(toQt(failure->message))
                : tr("Choose Deploy in the toolbar, to see which format each kind of device should get."));
    });
    return view;
}

} // namespace texscope
