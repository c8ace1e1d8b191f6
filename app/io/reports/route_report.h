#pragma once

#include "io/reports/target_report.h"
#include "quality/deployment.h"

namespace texscope {

/// A route and how it does.
struct RouteFigures {
    Route route;
    TargetFigures figures;
};

/// "PVRTC1", or "PVRTC1 (alt.)" for an alternative.
[[nodiscard]] std::string deviceLabel(const Route& route);

[[nodiscard]] Table routesTable(std::vector<RouteFigures> routes);
[[nodiscard]] QJsonObject routeJson(const RouteFigures& route);

} // namespace texscope
