#include "cli/commands.h"
#include "cli/scoring.h"
#include "io/json_line.h"
#include "io/target_report.h"
#include "io/transcode_arguments.h"
#include "io/wording.h"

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
        measures.ssim = measures.ssim || metric == "ssim";
        measures.flip = measures.flip || metric == "flip";
        measures.angle = measures.angle || metric == "angle";
        if (!QStringList{"psnr", "ssim", "flip", "angle"}.contains(metric))
            arguments.reject(
                fmt::format("“{}” is no metric; choose from psnr, ssim, flip, angle", displayText(metric)));
    }
    return measures;
}

Result<TargetFigures> scoreTarget(const ScoringSubject& subject, const Target& target, const Request& request,
                                  Progress& progress) {
    const Recipe recipe{&target, optionsInEffect(subject.symbols, target, request.options)};
    if (isReencoded(subject.symbols, target) && !request.namesTargets)
        return TargetFigures{.recipe = recipe, .unavailable = "these are re-encoded only when --targets names them"};
    const auto comparison = compare(subject.symbols, recipe, subject.reference, progress);
    TargetFigures figures =
        figuresOf(subject.symbols, recipe, comparison, subject.document.surfacesOf(subject.choice.image));

    if (!formatFor(subject.symbols, target, request.options))
        return figures;
    auto appraisal = comparison ? appraise(comparison->shipment, comparison->channels, subject.reference,
                                           blockExtentOf(subject.symbols), request.measures, progress)
                                : comparison.failure();
    if (!appraisal)
        return appraisal.failure();
    figures.appraisal = std::make_shared<const Appraisal>(std::move(*appraisal));
    return figures;
}

/// A gate that nothing was held against must not pass.
std::string missOf(std::span<const TargetFigures> figures, double leastPsnr) {
    std::string missed;
    for (const TargetFigures& each : figures) {
        if (each.score && each.score->psnr < leastPsnr)
            missed += fmt::format("{}{} has {}", missed.empty() ? "" : ", ", each.recipe.target->name,
                                  formatPsnr(each.score->psnr));
    }
    if (std::ranges::none_of(figures, [](const TargetFigures& each) { return each.score.has_value(); }))
        missed = "none of the targets is available";
    return missed.empty() ? missed : fmt::format("misses {:g} dB: {}", leastPsnr, missed);
}

Result<ScoringReport> scoreTargets(const ScoringSubject& subject, const Request& request, Progress& progress) {
    std::vector<TargetFigures> figures;
    for (const Target* target : request.targets) {
        auto scored = scoreTarget(subject, *target, request, progress);
        if (!scored)
            return scored.failure();
        figures.push_back(std::move(*scored));
    }
    const std::string miss = request.leastPsnr ? missOf(figures, *request.leastPsnr) : "";
    return ScoringReport{targetsText(figures),
                         [figures, miss, &request, &subject](JsonLine& json) {
                             json.add("alpha_compared", subject.reference.hasAlpha);
                             if (request.leastPsnr)
                                 json.add("passed", miss.empty());
                             json.addEach("targets", figures, [&](const TargetFigures& each) {
                                 return targetJson(each, request.measures);
                             });
                         },
                         miss};
}

} // namespace

ExitCode runCompare(const QStringList& words) {
    const QList<QCommandLineOption> own = {
        {"targets", "Some of " + targetNames() + ". The default is all.", "a,b"},
        {"metrics", "Some of psnr, ssim, flip and, for normal maps, angle. The default is psnr,ssim.", "a,b"},
        {"min-psnr", "Exit with 1 if any of the targets has less.", "DB"}};
    Arguments arguments(
        "compare FILE|FOLDER... [--reference IMAGE|FOLDER] [--targets a,b] [--metrics a,b] [--min-psnr DB] [--json]",
        "Transcodes one surface of each file to each target, and scores the result against the reference.",
        own + scoringOptions() + transcodeOptions());
    if (const auto ended = arguments.parse(words))
        return *ended;
    Request request{arguments.targets("targets"), readTranscodeOptions(arguments), readMeasures(arguments),
                    arguments.decimal("min-psnr", 0, 1000), arguments.has("targets")};
    if (request.targets.empty()) {
        for (const Target& target : allTargets())
            request.targets.push_back(&target);
    }
    return scoreFiles(arguments, [&](const ScoringSubject& subject, Progress& progress) {
        return scoreTargets(subject, request, progress);
    });
}

} // namespace texscope::cli
