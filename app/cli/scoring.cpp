// For each file: open it, find its source, decode the chosen surface, and build the reference. The command then scores
// that surface in its own way, and its report gets a heading that says what was compared with what.
#include "cli/scoring.h"

#include "cli/batch.h"
#include "cli/source_choice.h"
#include "core/finding_code.h"
#include "io/arguments/read_arguments.h"
#include "io/arguments/transcode_arguments.h"
#include "io/files/files.h"
#include "io/reports/info_report.h"
#include "io/text/json_line.h"
#include "io/text/wording.h"

#include <fmt/core.h>

namespace texscope::cli {
namespace {

/// What all the files of one command share.
struct Run {
    const Arguments& arguments;
    ReadOptions options;
    SurfaceChoice choice;
    std::optional<Use> use;
    std::optional<bool> deblocking;
    const Scorer& score;
    SourceChoice sources{};
};

struct SurfaceReport {
    ScoringReport report;
    std::optional<Finding> checksumFinding;
};

std::string headingOf(const Run& run, const ScoredSurface& surface, const QString& sourcePath) {
    const Document& document = surface.document;
    const Reference& reference = surface.reference;
    const std::string ofMany =
        document.images > 1 ? fmt::format(" of {} ({})", document.images, document.imageName(surface.image)) : "";
    std::string heading = fmt::format("image {}{}, level {}, {}×{}, against {}{}{}\n{}\n", surface.image, ofMany,
                                      surface.level, reference.image->width(), reference.image->height(),
                                      reference.isSource() ? displayText(sourcePath) : "the file's own decode",
                                      describeLiningUp(document, reference), reference.light ? ", in log space" : "",
                                      describeUse(reference) + (reference.chosenUse ? "" : "; --use changes it"));
    if (canBeDeblocked(surface.symbols))
        heading += isDeblocked(surface.symbols, rgba32Target(), {.deblocking = run.deblocking})
                       ? "Deblocked, except for the file's own blocks; --deblock changes it\n"
                       : "Not deblocked; --deblock changes it\n";
    if (reference.encoderScore && !surface.damage)
        heading += fmt::format("Encoding alone: {}\n", describeScore(*reference.encoderScore));
    if (surface.damage)
        heading += fmt::format("The surface is damaged: {}\n", describeExtent(*surface.damage));
    return heading;
}

/// Puts what was compared with what before the command's own part.
ScoringReport withHeading(ScoringReport report, const Run& run, const ScoredSurface& surface,
                          const QString& sourcePath) {
    const Reference& reference = surface.reference;
    report.text = headingOf(run, surface, sourcePath) + "\n" + report.text;
    report.json["image"] = jsonCount(surface.image);
    report.json["level"] = jsonCount(surface.level);
    report.json["width"] = jsonCount(reference.image->width());
    report.json["height"] = jsonCount(reference.image->height());
    report.json["reference"] = reference.isSource() ? sourcePath : QJsonValue();
    report.json["reference_scaled"] = reference.isScaled;
    report.json["hdr"] = reference.light != nullptr;
    report.json["use"] = toQt(nameOf(reference.use()).name);
    return report;
}

Result<SurfaceReport> scoreSurface(const Run& run, const Document& document, uint32_t image, const NamedSource& source,
                                   Progress& progress) {
    const uint32_t level = run.choice.level;
    TRY_ASSIGN(const auto decoded, decodeSurface(document, image, level, progress));
    TRY_ASSIGN(Reference reference,
               referenceFromDecode(document, decoded.symbols, progress, image, run.use, run.deblocking));
    if (source.source) {
        const SurfaceEntry& entry = *document.findSurface(image, level);
        TRY_ASSIGN(reference, withSource(std::move(reference), document, entry, *source.source, progress));
    }

    const ScoredSurface surface{.document = document,
                                .image = image,
                                .level = level,
                                .symbols = decoded.symbols,
                                .reference = reference,
                                .damage = damageOf(decoded)};
    TRY_ASSIGN(const ScoringReport report, run.score(surface, progress));
    SurfaceReport result{.report = withHeading(report, run, surface, source.pathFor(image))};
    // Any other checksum is among the document's findings already.
    if (decoded.checksumFault && decoded.checksumFault->code == FindingCode::SliceCrc)
        result.checksumFinding = decoded.checksumFault->asFinding();
    return result;
}

/// A user who gives a source for every face wants them all compared. A reference that is itself a texture may have
/// as many images by chance, so it does not count.
bool scoresEveryImage(const Run& run, const Document& document, const NamedSource& source) {
    return !run.arguments.has("image") && source.source && !source.source->texture &&
           coversEachImage(*source.source, document);
}

void printReports(const Run& run, const QString& path, const Document& document, std::span<const ScoringReport> reports,
                  std::span<const Finding> findings) {
    if (!run.arguments.has("json")) {
        for (const ScoringReport& report : reports)
            print((&report == reports.data() ? displayText(path) : "") + "\n" + report.text);
        return;
    }
    QJsonObject first = reports.front().json;
    if (first.contains("passed"))
        first["passed"] = std::ranges::all_of(reports, [](const ScoringReport& each) { return each.miss.empty(); });
    JsonLine json;
    json.add("file", path);
    for (const QString& key : first.keys())
        json.add(key.toStdString(), first[key]);
    if (reports.size() > 1)
        json.addEach("each_image", reports, [](const ScoringReport& each) { return each.json; });
    writeFindingsJson(json, document, findings);
}

ExitCode scoreFile(const Run& run, const QString& path) {
    Progress progress;
    const auto document = openTexture(path, run.options, progress);
    if (!document)
        return failFile(run.arguments, path, document.failure());
    if (document->refusal)
        return failFile(run.arguments, path, *document->refusal);
    const auto source = run.sources.sourceFor(path, *document, progress);
    if (!source)
        return failFile(run.arguments, path, source.failure());

    const uint64_t images = scoresEveryImage(run, *document, *source) ? document->images : 1;
    std::vector<ScoringReport> reports;
    std::vector<Finding> findings = document->findings;
    for (uint32_t i = 0; i < images; ++i) {
        auto scored = scoreSurface(run, *document, run.choice.image + i, *source, progress);
        if (!scored)
            return failFile(run.arguments, path, scored.failure());
        reports.push_back(std::move(scored->report));
        if (scored->checksumFinding)
            findings.push_back(*scored->checksumFinding);
    }
    printReports(run, path, *document, reports, findings);

    for (const std::string& note : source->source ? source->source->notes : std::vector<std::string>())
        tell(source->paths.size() == 1 ? source->paths[0] : path, "note: " + note);
    if (images < document->images && !run.arguments.has("image") && run.arguments.has("reference"))
        tell(path, fmt::format("note: only {} was compared, of {} images; --image picks another, and a source for "
                               "each compares them all",
                               document->imageName(0), document->images));
    ExitCode code = ExitCode::Done;
    for (uint32_t i = 0; i < images; ++i) {
        if (!reports[i].miss.empty()) {
            tell(path, (images > 1 ? document->imageName(i) + " " : "") + reports[i].miss);
            code = ExitCode::FileHasErrors;
        }
    }
    return worse(tellFindings(path, findings), code);
}

} // namespace

QList<QCommandLineOption> scoringOptions() {
    return QList<QCommandLineOption>{
               {"reference",
                "The source image, another texture, or a folder of sources with the textures' names. Give it once for "
                "each face, layer or frame to compare them all. Without it, the reference is the file's own decode.",
                "IMAGE"},
               useOption("What the texture is for: one of %1. The default is inferred from the picture."),
               imageOption(),
               levelOption(),
               jsonOption()} +
           readingOptions();
}

ExitCode scoreFiles(Arguments& arguments, std::optional<bool> deblocking, const Scorer& score) {
    const QStringList paths = arguments.paths(1, kAnyNumber);
    Run run{.arguments = arguments,
            .options = readReadOptions(arguments),
            .choice = readSurfaceChoice(arguments),
            .use = readUse(arguments),
            .deblocking = deblocking,
            .score = score};
    if (const auto ended = arguments.check())
        return *ended;
    if (const auto ended = run.sources.read(arguments))
        return *ended;
    return forEachTexture(paths, arguments.has("json") ? "" : "\n", "passed",
                          [&](const QString& path) { return scoreFile(run, path); });
}

} // namespace texscope::cli
