// `compare`: transcodes a surface to each target, scores the results, and holds them to `--min-psnr`.
#include "cli/commands.h"
#include "cli/scoring.h"
#include "io/arguments/transcode_arguments.h"
#include "io/reports/target_report.h"
#include "io/text/json_line.h"
#include "io/text/wording.h"
#include "quality/gate.h"

#include <fmt/core.h>

namespace texscope::cli {
namespace {

struct Request {
    std::vector<const Target*> targets;
    TranscodeOptions options;
    Measures measures;
    std::optional<double> leastPsnr;
    bool namesTargets = false;
};

Measures readMeasures(Arguments& arguments) {
    Measures measures{.ssim = !arguments.has("metrics")};
    for (const QString& metric : arguments.list("metrics")) {
        if (metric == "ssim")
            measures.ssim = true;
        else if (metric == "flip")
            measures.flip = true;
        else if (metric == "angle")
            measures.angle = true;
        else if (metric != "psnr")
            arguments.reject(
                fmt::format("“{}” is not a metric; choose from psnr, ssim, flip, angle", displayText(metric)));
    }
    return measures;
}

Result<TargetFigures> scoreTarget(const ScoredSurface& surface, const Target& target, const Request& request,
                                  Progress& progress) {
    const Recipe recipe{&target, optionsInEffect(surface.symbols, target, request.options)};
    if (!isScorable(surface.damage, surface.reference))
        return TargetFigures{.recipe = recipe, .unavailable = std::string(kDamagedAndUnscored)};
    if (isReencoded(surface.symbols, target) && !request.namesTargets)
        return TargetFigures{.recipe = recipe, .unavailable = "these are re-encoded only when --targets names them"};
    const auto comparison = compare(surface.symbols, recipe, surface.reference, progress);
    TargetFigures figures = figuresOf(surface, recipe, comparison);

    if (!formatFor(surface.symbols, target, request.options))
        return figures;
    // Blocks that only this target refuses must not hide the other targets. Any other failure is a lack of memory.
    if (!comparison && comparison.failure().kind == FailureKind::Damaged)
        return figures;
    TRY(comparison);
    TRY_ASSIGN(Appraisal appraisal, appraise(comparison->transcoded, comparison->channels, surface.reference,
                                             blockExtentOf(surface.symbols), request.measures, progress));
    figures.appraisal = std::make_shared<const Appraisal>(std::move(appraisal));
    return figures;
}

/// Why the surface misses `--min-psnr`, or empty if it passes. A damaged surface misses it, and so does one for which
/// no target could be scored.
std::string missOf(const ScoredSurface& surface, std::span<const TargetFigures> figures, const Request& request) {
    ASSERT(request.leastPsnr.has_value());
    std::string missed;
    for (const TargetFigures& each : figures) {
        if (!each.score)
            continue;
        // The list of all targets always has some that lack a channel. Unless the user named them, they are held only
        // to the channels that they keep.
        const bool isCandidate = request.namesTargets || each.score->lostChannels.empty();
        const double psnr =
            isCandidate ? gatedPsnr(*each.score, each.recipe.options, surface.reference) : each.score->psnr;
        if (psnr >= *request.leastPsnr)
            continue;
        const std::string losses = describeLosses(*each.score);
        missed += fmt::format("{}{} has {}{}", missed.empty() ? "" : ", ", each.recipe.target->name, formatPsnr(psnr),
                              losses.empty() ? "" : " (" + losses + ")");
    }
    if (std::ranges::none_of(figures, [](const TargetFigures& each) { return each.score.has_value(); }))
        missed = "none of the targets is available";
    if (surface.damage)
        missed = "the surface is damaged";
    return missed.empty() ? missed : fmt::format("misses {:g} dB: {}", *request.leastPsnr, missed);
}

Result<ScoringReport> scoreTargets(const ScoredSurface& surface, const Request& request, Progress& progress) {
    std::vector<TargetFigures> figures;
    QJsonArray targets;
    for (const Target* target : request.targets) {
        TRY_ASSIGN(TargetFigures scored, scoreTarget(surface, *target, request, progress));
        targets.append(targetJson(scored, request.measures));
        figures.push_back(std::move(scored));
    }
    ScoringReport report{.text = targetsText(figures),
                         .json = {{"alpha_compared", surface.reference.hasAlpha}, {"targets", targets}}};
    if (request.leastPsnr) {
        report.miss = missOf(surface, figures, request);
        report.json["passed"] = report.miss.empty();
    }
    return report;
}

} // namespace

ExitCode runCompare(const QStringList& words) {
    const QList<QCommandLineOption> own = {
        {"targets", "Some of " + targetNames() + ". The default is all.", "a,b"},
        {"metrics", "Some of psnr, ssim, flip and, for normal maps, angle. The default is psnr,ssim.", "a,b"},
        {"min-psnr", "Exit with 1 if any of the targets has less, over the channels that the use needs.", "DB"}};
    Arguments arguments(
        "compare FILE|FOLDER... [--reference IMAGE|FOLDER] [--use USE] [--targets a,b] [--min-psnr DB] [--json]",
        "Transcodes one surface of each file to each target, and scores the result against the reference. Targets are "
        "ranked by their PSNR over the channels that the texture's use needs.",
        own + scoringOptions() + transcodeOptions());
    if (const auto ended = arguments.parse(words))
        return *ended;
    Request request{.targets = arguments.targets("targets"),
                    .options = readTranscodeOptions(arguments),
                    .measures = readMeasures(arguments),
                    .leastPsnr = arguments.decimal("min-psnr", 0, 1000),
                    .namesTargets = arguments.has("targets")};
    if (request.targets.empty()) {
        for (const Target& target : allTargets())
            request.targets.push_back(&target);
    }
    return scoreFiles(arguments, request.options.deblocking, [&](const ScoredSurface& surface, Progress& progress) {
        return scoreTargets(surface, request, progress);
    });
}

} // namespace texscope::cli
