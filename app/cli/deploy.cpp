#include "cli/commands.h"

#include "cli/scoring.h"
#include "io/json_line.h"
#include "io/route_report.h"
#include "io/transcode_arguments.h"
#include "io/wording.h"

#include <fmt/core.h>

namespace texscope::cli {
namespace {

Result<ScoringReport> scoreRoutes(const ScoringSubject& subject, Use use, Progress& progress) {
    const auto levels = subject.document.surfacesOf(subject.choice.image);
    const auto deployment =
        planDeployment(subject.document, subject.choice.image, subject.symbols, subject.reference, use);
    if (!deployment)
        return deployment.failure();
    std::vector<RouteFigures> routes;
    for (const Route& route : deployment->routes) {
        const auto comparison =
            compare(subject.symbols, route.recipe, subject.reference, progress, deployment->channels);
        if (!comparison && formatFor(subject.symbols, *route.recipe.target, route.recipe.options))
            return comparison.failure();
        routes.push_back({route, figuresOf(subject.symbols, route.recipe, comparison, levels)});
    }
    const UseName& name = kUses[static_cast<size_t>(use)];
    const std::string_view note = deployment->note;
    return ScoringReport{
        fmt::format("{}{}{}\n{}", name.label, note.empty() ? "" : ": ", note, toText(routesTable(routes), "  ")),
        [routes, name, note](JsonLine& json) {
            json.add("use", toQt(name.name));
            json.add("note", note.empty() ? QJsonValue() : toQt(note));
            json.addEach("routes", routes, routeJson);
        }};
}

} // namespace

ExitCode runDeploy(const QStringList& words) {
    Arguments arguments(
        "deploy FILE|FOLDER... [--use USE] [--reference IMAGE] [--image I] [--level L] [--json]",
        "Says which format each kind of device should get and why, with its memory and its PSNR.",
        QList{useOption("One of %1. The default is color-alpha for a texture with alpha, otherwise color.")} +
            scoringOptions());
    if (const auto ended = arguments.parse(words))
        return *ended;
    const std::optional<Use> use = readUse(arguments);
    return scoreFiles(arguments, [&](const ScoringSubject& subject, Progress& progress) {
        return scoreRoutes(subject, use.value_or(declaresAlpha(subject.symbols) ? Use::ColorAndAlpha : Use::Color),
                           progress);
    });
}

} // namespace texscope::cli
