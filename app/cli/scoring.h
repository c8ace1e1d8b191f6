#pragma once

#include "cli/shared_options.h"
#include "quality/comparison.h"

/// What the commands share that score one surface of each file against a reference.
namespace texscope::cli {

struct ScoringSubject {
    const Document& document;
    SurfaceChoice choice;
    const SymbolicSurface& symbols;
    const Reference& reference;
};

/// A command's part of a file's report, in both forms.
struct ScoringReport {
    std::string text;
    std::function<void(JsonLine&)> addJson;
    std::string miss{}; ///< Set if the file falls short of what the user demands.
};

using Scorer = std::function<Result<ScoringReport>(const ScoringSubject&, Progress&)>;

/// --reference, --image, --level and --json.
[[nodiscard]] QList<QCommandLineOption> scoringOptions();

/// Reads those options and the paths, checks the arguments, and reports on each file.
ExitCode scoreFiles(Arguments& arguments, const Scorer& score);

} // namespace texscope::cli
