#pragma once

#include "cli/shared_options.h"
#include "io/reports/target_report.h"

#include <QJsonObject>

/// What `compare` and `deploy` share: both score a surface of each file against a reference.
namespace texscope::cli {

/// A command's part of the report on one surface, in both forms.
struct ScoringReport {
    std::string text;
    QJsonObject json;
    std::string miss{}; ///< Why the surface misses `--min-psnr`, if it does.
};

using Scorer = std::function<Result<ScoringReport>(const ScoredSurface&, Progress&)>;

/// --reference, --use, --image, --level and --json.
[[nodiscard]] QList<QCommandLineOption> scoringOptions();

/// Reads those options and the paths, checks the arguments, and reports on each file. `deblocking` is the
/// transcoder's option, which the file's own decode follows too.
ExitCode scoreFiles(Arguments& arguments, std::optional<bool> deblocking, const Scorer& score);

} // namespace texscope::cli
