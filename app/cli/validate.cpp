// `validate`: says what is wrong with each file, and what could not be checked.
#include "cli/commands.h"

#include "cli/batch.h"
#include "cli/shared_options.h"
#include "core/finding_list.h"
#include "diagnose/coverage.h"
#include "diagnose/diagnosis.h"
#include "io/arguments/read_arguments.h"
#include "io/files/files.h"
#include "io/reports/finding_report.h"
#include "io/text/json_line.h"
#include "io/text/wording.h"

#include <fmt/core.h>

namespace texscope::cli {
namespace {

std::string_view verdictOf(const Document& document, const Coverage& coverage, bool hasErrors) {
    if (coverage.structure == StructureCheck::None && document.refusal &&
        document.refusal->kind == FailureKind::Unsupported)
        return "NOT CHECKED";
    if (hasErrors)
        return "NOT VALID";
    return coverage.isComplete() ? "valid" : "NOT FULLY CHECKED";
}

FileOutcome validateFile(const Arguments& arguments, const QString& path, const ReadOptions& options) {
    Progress progress;
    const auto document = openTexture(path, options, progress);
    if (!document)
        return failFile(arguments, path, document.failure());
    const Analysis analysis = diagnose(*document, progress);
    const Coverage coverage = coverageOf(*document, analysis);
    const bool hasErrors = hasError(analysis.findings);
    if (arguments.has("json")) {
        JsonLine json;
        json.add("file", path);
        json.add("valid", !hasErrors);
        json.add("coverage", coverageJson(coverage));
        json.addEach("findings", analysis.findings,
                     [&](const Finding& finding) { return findingJson(*document, finding); });
    } else {
        print(fmt::format("{}: {}, with {}\n", displayText(path), verdictOf(*document, coverage, hasErrors),
                          tallyOf(analysis.findings)));
        print(coverageText(coverage, "  "));
        for (const Finding& finding : analysis.findings)
            print(findingText(*document, finding, "  "));
    }
    return {hasErrors ? ExitCode::FileHasErrors : ExitCode::Done, coverage.isComplete()};
}

} // namespace

ExitCode runValidate(const QStringList& words) {
    Arguments arguments("validate FILE|FOLDER... [--gltf] [--json]",
                        "Checks every rule of each file's format and decodes every slice. It says what is wrong, "
                        "where, what follows and what to do, and what it could not check. A folder stands for the "
                        "textures in and below it.",
                        readingOptions() + QList{jsonOption()});
    if (const auto ended = arguments.parse(words))
        return *ended;
    const QStringList given = arguments.paths(1, kAnyNumber);
    const ReadOptions options = readReadOptions(arguments);
    if (const auto ended = arguments.check())
        return *ended;
    return forEachTexture(given, "", "are valid",
                          [&](const QString& path) { return validateFile(arguments, path, options); });
}

} // namespace texscope::cli
