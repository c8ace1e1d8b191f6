#include "cli/commands.h"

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
    // Nothing at all is known of a container that is not read.
    if (isValid && document->container.empty() && document->refusal)
        return failFile(arguments, path, *document->refusal);
    if (arguments.has("json")) {
        JsonLine json(stdout);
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
    ExitCode code = ExitCode::Done;
    uint64_t files = 0;
    uint64_t valid = 0;
    for (const QString& path : given) {
        const QStringList textures = texturesAt(path);
        if (textures.isEmpty())
            code = worse(code, fail(path, badRequest("no-textures", "the folder holds no textures")));
        for (const QString& texture : textures) {
            const ExitCode outcome = validateFile(arguments, texture, options);
            code = worse(code, outcome);
            ++files;
            valid += outcome == ExitCode::Done ? 1 : 0;
        }
    }
    if (files > 1)
        tell({}, fmt::format("{} of {} are valid", valid, counted(files, "file")));
    return code;
}

} // namespace texscope::cli
