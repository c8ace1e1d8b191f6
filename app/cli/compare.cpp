#include "cli/commands.h"

#include "cli/scoring.h"
#include "io/json_line.h"
#include "io/target_report.h"
#include "io/transcode_arguments.h"
#include "io/wording.h"

#include <fmt/core.h>

namespace texscope::cli {
namespace {

Result<ScoringReport> scoreTargets(const ScoringSubject& subject, std::span<const Target* const> targets,
                                   const TranscodeOptions& options, Progress& progress) {
    std::vector<TargetFigures> figures;
    for (const Target* target : targets) {
        const Recipe recipe{target, optionsInEffect(subject.symbols, *target, options)};
        const auto comparison = compare(subject.symbols, recipe, subject.reference, progress);
        if (!comparison && formatFor(subject.symbols, *target, options))
            return comparison.failure();
        figures.push_back(figuresOf(recipe, comparison, subject.document.surfacesOf(subject.choice.image)));
    }
    return ScoringReport{targetsText(figures), [figures, hasAlpha = subject.reference.hasAlpha](JsonLine& json) {
                             json.add("alpha_compared", hasAlpha);
                             json.addEach("targets", figures, targetJson);
                         }};
}

} // namespace

ExitCode runCompare(const QStringList& words) {
    const QList<QCommandLineOption> own = {{"targets", "Some of " + targetNames() + ". The default is all.", "a,b"},
                                           {"metrics", "psnr, which comes with luma and per-channel PSNR.", "a,b"}};
    Arguments arguments(
        "compare FILE... [--reference IMAGE] [--targets a,b] [--image I] [--level L] [--json]",
        "Transcodes one surface of each file to each target, and scores the result against the reference.",
        own + scoringOptions() + transcodeOptions());
    if (const auto ended = arguments.parse(words))
        return *ended;
    for (const QString& metric : arguments.list("metrics")) {
        if (metric == "ssim" || metric == "flip")
            return fail({}, unsupported("metric", displayText(metric) + " is not computed yet; psnr is"));
        if (metric != "psnr")
            arguments.reject(fmt::format("“{}” is no metric", displayText(metric)));
    }
    std::vector<const Target*> targets = arguments.targets("targets");
    if (targets.empty()) {
        for (const Target& target : allTargets())
            targets.push_back(&target);
    }
    const TranscodeOptions options = readTranscodeOptions(arguments);
    return scoreFiles(arguments, [&](const ScoringSubject& subject, Progress& progress) {
        return scoreTargets(subject, targets, options, progress);
    });
}

} // namespace texscope::cli
