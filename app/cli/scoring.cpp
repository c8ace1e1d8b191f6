#include "cli/scoring.h"

#include "container/payload.h"
#include "io/files.h"
#include "io/info_report.h"
#include "io/json_line.h"
#include "io/read_arguments.h"
#include "io/wording.h"

#include <fmt/core.h>

namespace texscope::cli {
namespace {

void printReport(const Arguments& arguments, const QString& path, const ScoringSubject& subject,
                 const ScoringReport& report, std::span<const Finding> findings) {
    const Reference& reference = subject.reference;
    const QString sourcePath = arguments.text("reference");
    if (!arguments.has("json")) {
        print(fmt::format("{}\nimage {}, level {}, {}×{}, against {}\n\n{}", displayText(path), subject.choice.image,
                          subject.choice.level, reference.image->width(), reference.image->height(),
                          reference.isSource ? displayText(sourcePath) : "the file's own decode", report.text));
        return;
    }
    JsonLine json(stdout);
    json.add("file", path);
    json.add("image", jsonCount(subject.choice.image));
    json.add("level", jsonCount(subject.choice.level));
    json.add("width", jsonCount(reference.image->width()));
    json.add("height", jsonCount(reference.image->height()));
    json.add("reference", reference.isSource ? sourcePath : QJsonValue());
    report.addJson(json);
    writeFindingsJson(json, findings);
}

ExitCode scoreFile(const Arguments& arguments, const QString& path, const ReadOptions& options, SurfaceChoice choice,
                   const std::shared_ptr<const Image>& source, const Scorer& score) {
    Progress progress;
    const auto document = openTexture(path, options, progress);
    if (!document)
        return failFile(arguments, path, document.failure());
    const auto surface = decodeSurface(*document, choice.image, choice.level, progress);
    if (!surface)
        return failFile(arguments, path, surface.failure());
    const auto reference = source ? referenceFromSource(*document, extentOf(surface->symbols), source)
                                  : referenceFromDecode(surface->symbols, progress);
    if (!reference)
        return failFile(arguments, path, reference.failure());
    const ScoringSubject subject{*document, choice, surface->symbols, *reference};
    const auto report = score(subject, progress);
    if (!report)
        return failFile(arguments, path, report.failure());

    std::vector<Finding> findings = document->findings;
    if (surface->checksumFault && surface->checksumFault->code == kSliceChecksumCode)
        findings.push_back(surface->checksumFault->asFinding());
    printReport(arguments, path, subject, *report, findings);
    if (const std::string note = channelLayoutNote(*document); source && !note.empty())
        tell(path, "note: " + note);
    return tellFindings(path, findings);
}

} // namespace

QList<QCommandLineOption> scoringOptions() {
    return QList<QCommandLineOption>{
               {"reference", "The source image. Without it, the reference is the file's own decode.", "IMAGE"},
               imageOption(),
               levelOption(),
               jsonOption()} +
           readingOptions();
}

ExitCode scoreFiles(Arguments& arguments, const Scorer& score) {
    const QStringList paths = arguments.paths(1, INT32_MAX);
    const SurfaceChoice choice = readSurfaceChoice(arguments);
    const ReadOptions options = readReadOptions(arguments);
    if (const auto ended = arguments.check())
        return *ended;
    std::shared_ptr<const Image> source;
    if (arguments.has("reference")) {
        auto image = loadImage(arguments.text("reference"));
        if (!image)
            return fail(arguments.text("reference"), image.failure());
        source = std::make_shared<const Image>(std::move(*image));
    }
    ExitCode code = ExitCode::Done;
    for (const QString& path : paths) {
        if (&path != &paths.first() && !arguments.has("json"))
            print("\n");
        code = worse(code, scoreFile(arguments, path, options, choice, source, score));
    }
    return code;
}

} // namespace texscope::cli
