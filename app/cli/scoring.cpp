#include "cli/scoring.h"

#include "cli/batch.h"
#include "container/payload.h"
#include "io/files.h"
#include "io/images.h"
#include "io/info_report.h"
#include "io/json_line.h"
#include "io/read_arguments.h"
#include "io/source_search.h"
#include "io/wording.h"

#include <QFileInfo>

#include <fmt/core.h>

namespace texscope::cli {
namespace {

struct NamedSource {
    QString path;
    std::optional<Source> source;
};

struct Run {
    const Arguments& arguments;
    ReadOptions options;
    SurfaceChoice choice;
    const Scorer& score;
    NamedSource shared{};
    std::optional<SourceFolder> folder{};
};

Result<NamedSource> sourceFor(const Run& run, const QString& texture, Progress& progress) {
    if (!run.folder)
        return run.shared;
    const auto path = run.folder->sourceOf(texture);
    if (!path)
        return path.failure();
    const auto source = loadSource(*path, progress);
    if (!source)
        return source.failure().within(displayText(*path));
    return NamedSource{*path, *source};
}

void printReport(const Run& run, const QString& path, const QString& sourcePath, const ScoringSubject& subject,
                 const ScoringReport& report, std::span<const Finding> findings) {
    const Reference& reference = subject.reference;
    if (!run.arguments.has("json"))
        return print(fmt::format(
            "{}\nimage {}, level {}, {}×{}, against {}{}\n\n{}", displayText(path), subject.choice.image,
            subject.choice.level, reference.image->width(), reference.image->height(),
            reference.isSource() ? displayText(sourcePath) : "the file's own decode",
            describeLiningUp(subject.document, reference) + (reference.light ? ", in log space" : ""), report.text));
    JsonLine json;
    json.add("file", path);
    json.add("image", jsonCount(subject.choice.image));
    json.add("level", jsonCount(subject.choice.level));
    json.add("width", jsonCount(reference.image->width()));
    json.add("height", jsonCount(reference.image->height()));
    json.add("reference", reference.isSource() ? sourcePath : QJsonValue());
    json.add("reference_scaled", reference.isScaled);
    json.add("hdr", reference.light != nullptr);
    report.addJson(json);
    writeFindingsJson(json, findings);
}

ExitCode scoreFile(const Run& run, const QString& path) {
    Progress progress;
    const auto document = openTexture(path, run.options, progress);
    const auto surface =
        document ? decodeSurface(*document, run.choice.image, run.choice.level, progress) : document.failure();
    const auto source = surface ? sourceFor(run, path, progress) : surface.failure();
    auto reference =
        source ? referenceFromDecode(*document, surface->symbols, progress, run.choice.image) : source.failure();
    if (reference && source->source)
        reference = withSource(std::move(*reference), *document,
                               *document->findSurface(run.choice.image, run.choice.level), *source->source, progress);
    if (!reference)
        return failFile(run.arguments, path, reference.failure());

    const ScoringSubject subject{*document, run.choice, surface->symbols, *reference};
    const auto report = run.score(subject, progress);
    if (!report)
        return failFile(run.arguments, path, report.failure());
    std::vector<Finding> findings = document->findings;
    if (surface->checksumFault && surface->checksumFault->code == kSliceChecksumCode)
        findings.push_back(surface->checksumFault->asFinding());
    printReport(run, path, source->path, subject, *report, findings);
    for (const std::string& note : source->source.value_or(Source{}).notes)
        tell(source->path, "note: " + note);
    if (!report->miss.empty())
        tell(path, report->miss);
    return worse(tellFindings(path, findings), report->miss.empty() ? ExitCode::Done : ExitCode::FileHasErrors);
}

} // namespace

QList<QCommandLineOption> scoringOptions() {
    return QList<QCommandLineOption>{{"reference",
                                      "The source image, another texture, or a folder of sources with the textures' "
                                      "names. Without it, the reference is the file's own decode.",
                                      "IMAGE"},
                                     imageOption(),
                                     levelOption(),
                                     jsonOption()} +
           readingOptions();
}

ExitCode scoreFiles(Arguments& arguments, const Scorer& score) {
    const QStringList paths = arguments.paths(1, INT32_MAX);
    Run run{arguments, readReadOptions(arguments), readSurfaceChoice(arguments), score};
    if (const auto ended = arguments.check())
        return *ended;
    if (const QString path = arguments.text("reference"); QFileInfo(path).isDir()) {
        run.folder.emplace(path);
    } else if (arguments.has("reference")) {
        Progress progress;
        const auto source = loadSource(path, progress);
        if (!source)
            return fail(path, source.failure());
        run.shared = {path, *source};
    }
    return forEachTexture(paths, arguments.has("json") ? "" : "\n", "passed",
                          [&](const QString& path) { return scoreFile(run, path); });
}

} // namespace texscope::cli
