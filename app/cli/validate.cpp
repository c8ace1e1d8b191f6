#include "cli/commands.h"

#include "cli/batch.h"
#include "cli/shared_options.h"
#include "core/finding_list.h"
#include "core/text.h"
#include "diagnose/diagnosis.h"
#include "io/files.h"
#include "io/finding_report.h"
#include "io/json_line.h"
#include "io/read_arguments.h"
#include "io/wording.h"

#include <fmt/core.h>

namespace texscope::cli {
namespace {

ExitCode validateFile(const Arguments& arguments, const QString& path, const ReadOptions& options) {
    Progress progress;
    const auto document = openTexture(path, options, progress);
    if (!document)
        return failFile(arguments, path, document.failure());
    const std::vector<Finding> findings = diagnose(*document, progress).findings;
    const bool isValid = !hasError(findings);
    if (arguments.has("json")) {
        JsonLine json;
        json.add("file", path);
        json.add("valid", isValid);
        json.addEach("findings", findings, findingJson);
    } else {
        print(fmt::format("{}: {}, with {}\n", displayText(path), isValid ? "valid" : "NOT VALID", tallyOf(findings)));
        for (const Finding& finding : findings)
            print(findingText(finding, "  "));
    }
    return isValid ? ExitCode::Done : ExitCode::FileHasErrors;
}

} // namespace

ExitCode runValidate(const QStringList& words) {
    Arguments arguments("validate FILE|FOLDER... [--gltf] [--json]",
                        "Checks every rule of each file's format and decodes every slice. It says what is wrong, "
                        "where, what follows and what to do. A folder stands for the textures in and below it.",
                        readingOptions() + QList{jsonOption()});
    if (const auto ended = arguments.parse(words))
        return *ended;
    const QStringList given = arguments.paths(1, INT32_MAX);
    const ReadOptions options = readReadOptions(arguments);
    if (const auto ended = arguments.check())
        return *ended;
    return forEachTexture(given, "", "are valid",
                          [&](const QString& path) { return validateFile(arguments, path, options); });
}

} // namespace texscope::cli
