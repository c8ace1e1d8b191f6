#include "io/reports/route_report.h"

#include "io/text/json_line.h"
#include "io/text/wording.h"

namespace texscope {
namespace {

/// The first of `figureColumns`: PSNR, what is lost, and memory.
constexpr size_t kFiguresShown = 3;

const char* nameOf(Packing packing) {
    if (packing == Packing::SplitAlpha)
        return "two-textures";
    return packing == Packing::HalfSize ? "half-size" : "whole";
}

} // namespace

std::string deviceLabel(const Route& route) {
    return std::string(route.device.label) + (route.isAlternative ? " (alt.)" : "");
}

Table routesTable(std::vector<RouteFigures> routes) {
    std::vector<Column> columns = figureColumns();
    columns.resize(kFiguresShown);
    columns.insert(columns.begin(), {{"Device"}, {"Format"}});
    columns.push_back({"Why"});
    const size_t count = routes.size();
    return {std::move(columns), count, [routes = std::move(routes)](size_t row) {
                const auto& [route, figures] = routes[row];
                std::vector<Cell> cells = figureCells(figures);
                cells.resize(kFiguresShown);
                cells.insert(cells.begin(), {textCell(deviceLabel(route)), textCell(figures.label())});
                cells.push_back(textCell(figures.unavailable.empty() ? route.why : figures.unavailable));
                return cells;
            }};
}

QJsonObject routeJson(const RouteFigures& route) {
    QJsonObject json = targetJson(route.figures);
    json["device"] = toQt(route.route.device.name);
    json["packing"] = nameOf(route.route.recipe.packing);
    json["alternative"] = route.route.isAlternative;
    json["why"] = toQt(route.route.why);
    return json;
}

} // namespace texscope
