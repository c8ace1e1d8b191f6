// `deploy`: says which format each class of device should get, and scores it.
#include "cli/commands.h"

#include "cli/scoring.h"
#include "io/arguments/transcode_arguments.h"
#include "io/reports/route_report.h"
#include "io/text/json_line.h"
#include "io/text/wording.h"

#include <fmt/core.h>

namespace texscope::cli {
namespace {

Result<ScoringReport> scoreRoutes(const ScoredSurface& surface, const TranscodeOptions& options, Progress& progress) {
    TRY_ASSIGN(const auto deployment, planDeployment(surface.document, surface.image, surface.symbols,
                                                     surface.reference, surface.reference.use(), options));
    std::vector<RouteFigures> routes;
    QJsonArray routesJson;
    for (const Route& route : deployment.routes) {
        const auto comparison =
            compare(surface.symbols, route.recipe, surface.reference, progress, deployment.channels);
        if (!comparison && comparison.failure().kind != FailureKind::Damaged &&
            formatFor(surface.symbols, *route.recipe.target, route.recipe.options))
            return comparison.failure();
        routes.push_back({route, figuresOf(surface, route.recipe, comparison)});
        routesJson.append(routeJson(routes.back()));
    }
    const std::string_view note = deployment.note;
    const std::string noteText = note.empty() ? "" : fmt::format("Note: {}\n", note);
    return ScoringReport{.text = noteText + toText(withoutEmptyColumns(routesTable(routes)), "  "),
                         .json = {{"note", note.empty() ? QJsonValue() : toQt(note)}, {"routes", routesJson}}};
}

} // namespace

ExitCode runDeploy(const QStringList& words) {
    Arguments arguments("deploy FILE|FOLDER... [--use USE] [--reference IMAGE] [--image I] [--level L] [--json]",
                        "Says which format each kind of device should get and why, with its memory and its PSNR.",
                        scoringOptions() + qualityOptions());
    if (const auto ended = arguments.parse(words))
        return *ended;
    const TranscodeOptions options = readQualityOptions(arguments);
    return scoreFiles(arguments, options.deblocking, [&](const ScoredSurface& surface, Progress& progress) {
        return scoreRoutes(surface, options, progress);
    });
}

} // namespace texscope::cli
