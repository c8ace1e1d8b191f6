// `info`: shows a file's structure, and the statistics that decoding every slice gives.
#include "cli/commands.h"

#include "cli/shared_options.h"
#include "diagnose/diagnosis.h"
#include "io/arguments/read_arguments.h"
#include "io/files/files.h"
#include "io/reports/info_report.h"
#include "io/text/json_line.h"
#include "io/text/wording.h"

namespace texscope::cli {
namespace {

ExitCode describeFile(const Arguments& arguments, const QString& path, const ReadOptions& options) {
    Progress progress;
    auto document = openTexture(path, options, progress);
    if (!document)
        return failFile(arguments, path, document.failure());
    Inspection file{std::make_shared<const Document>(std::move(*document)), nullptr};
    file.analysis = std::make_shared<const Analysis>(diagnose(*file.document, progress));

    if (arguments.has("json")) {
        JsonLine json;
        json.add("file", path);
        writeInfoJson(json, file);
    } else {
        print(displayText(path) + '\n' + infoText(file));
    }
    return tellFindings(path, file.findings());
}

} // namespace

ExitCode runInfo(const QStringList& words) {
    Arguments arguments("info FILE... [--json]",
                        "Shows each file's fields, slices, codebooks and Huffman tables, and where its bytes go. Every "
                        "slice is decoded, so that the counts are those of the actual streams.",
                        readingOptions() + QList{jsonOption()});
    if (const auto ended = arguments.parse(words))
        return *ended;
    const QStringList paths = arguments.paths(1, kAnyNumber);
    const ReadOptions options = readReadOptions(arguments);
    if (const auto ended = arguments.check())
        return *ended;

    ExitCode code = ExitCode::Done;
    for (const QString& path : paths) {
        if (&path != &paths.first() && !arguments.has("json"))
            print("\n");
        code = worse(code, describeFile(arguments, path, options));
    }
    return code;
}

} // namespace texscope::cli
