#include "panels/panels.h"

#include "io/route_report.h"
#include "io/wording.h"
#include "panels/table_view.h"
#include "workspace/workspace.h"

namespace texscope {

QWidget* makeDeploymentPanel(Workspace& workspace) {
    auto* view = new TableView("deployment");
    const auto show = [view, &targets = workspace.targets()] {
        std::vector<RouteFigures> routes;
        routes.reserve(targets.routes().size());
        for (size_t i = 0; i < targets.routes().size(); ++i)
            routes.push_back({targets.deployment()->routes[i], targets.routes()[i].figures});
        view->setTable(routesTable(std::move(routes)));
        const Failure* failure = targets.deploymentFailure();
        view->setEmptyText(
            failure != nullptr
                ? QObject::tr("No routes: %1.").arg(toQt(failure->message))
                : QObject::tr("Choose a use in the toolbar, to see which format each kind of device should get."));
    };
    QObject::connect(&workspace.targets(), &TargetResults::changed, view, show);
    show();
    return view;
}

} // namespace texscope
