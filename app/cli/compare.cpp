#include "cli/commands.h"

#include "cli/shared_options.h"
#include "container/payload.h"
#include "io/files.h"
#include "io/info_report.h"
#include "io/json_line.h"
#include "io/target_report.h"
#include "io/wording.h"

#include <fmt/core.h>

namespace texscope::cli {
namespace {

struct Request {
    SurfaceChoice surface;
    std::vector<const Target*> targets;
    QString sourcePath;
    std::shared_ptr<const Image> source;
};

void report(const Arguments& arguments, const QString& path, const Request& request, const Reference& reference,
            std::span<const Finding> findings, std::vector<TargetFigures> figures) {
    const Image& image = *reference.image;
    if (!arguments.has("json")) {
        print(fmt::format("{}\nimage {}, level {}, {}×{}, against {}\n\n{}", displayText(path), request.surface.image,
                          request.surface.level, image.width(), image.height(),
                          reference.isSource ? displayText(request.sourcePath) : "the file's own decode",
                          targetsText(std::move(figures))));
        return;
    }
    JsonLine json(stdout);
    json.add("file", path);
    json.add("image", jsonCount(request.surface.image));
    json.add("level", jsonCount(request.surface.level));
    json.add("width", jsonCount(image.width()));
    json.add("height", jsonCount(image.height()));
    json.add("reference", reference.isSource ? request.sourcePath : QJsonValue());
    json.add("alpha_compared", reference.hasAlpha);
    json.addEach("targets", figures, targetJson);
    writeFindingsJson(json, findings);
}

ExitCode compareFile(const Arguments& arguments, const QString& path, const Request& request) {
    Progress progress;
    const auto document = openTexture(path, progress);
    if (!document)
        return failFile(arguments, path, document.failure());
    const auto surface = decodeSurface(*document, request.surface.image, request.surface.level, progress);
    if (!surface)
        return failFile(arguments, path, surface.failure());
    const auto reference = request.source ? referenceFromSource(*document, extentOf(surface->symbols), request.source)
                                          : referenceFromDecode(surface->symbols, progress);
    if (!reference)
        return failFile(arguments, path, reference.failure());

    std::vector<TargetFigures> figures;
    for (const Target* target : request.targets) {
        const auto comparison = compare(surface->symbols, *target, *reference, progress);
        if (!comparison && formatFor(surface->symbols, *target))
            return failFile(arguments, path, comparison.failure());
        figures.push_back(figuresOf(*target, comparison, document->surfacesOf(request.surface.image)));
    }
    std::vector<Finding> findings = document->findings;
    if (surface->checksumFault && surface->checksumFault->code == kSliceChecksumCode)
        findings.push_back(surface->checksumFault->asFinding());
    report(arguments, path, request, *reference, findings, std::move(figures));
    if (const std::string note = channelLayoutNote(*document); request.source && !note.empty())
        tell(path, "note: " + note);
    return tellFindings(path, findings);
}

} // namespace

ExitCode runCompare(const QStringList& words) {
    Arguments arguments(
        "compare FILE... [--reference IMAGE] [--targets a,b] [--image I] [--level L] [--json]",
        "Transcodes one surface of each file to each target, and scores the result against the reference.",
        {{"reference", "The source image. Without it, targets are held against the file's own decode.", "IMAGE"},
         {"targets", "Some of " + targetNames() + ". The default is all.", "a,b"},
         imageOption(),
         levelOption(),
         {"metrics", "psnr, which comes with luma and per-channel PSNR.", "a,b"},
         jsonOption()});
    if (const auto ended = arguments.parse(words))
        return *ended;
    const QStringList paths = arguments.paths(1, INT32_MAX);
    Request request{readSurfaceChoice(arguments), arguments.targets("targets"), arguments.text("reference"), nullptr};
    for (const QString& metric : arguments.list("metrics")) {
        if (metric == "ssim" || metric == "flip")
            return fail({}, unsupported("metric", displayText(metric) + " is not computed yet; psnr is"));
        if (metric != "psnr")
            arguments.reject(fmt::format("“{}” is no metric", displayText(metric)));
    }
    if (const auto ended = arguments.check())
        return *ended;
    if (request.targets.empty()) {
        for (const Target& target : allTargets())
            request.targets.push_back(&target);
    }
    if (arguments.has("reference")) {
        auto source = loadImage(request.sourcePath);
        if (!source)
            return fail(request.sourcePath, source.failure());
        request.source = std::make_shared<const Image>(std::move(*source));
    }

    ExitCode code = ExitCode::Done;
    for (const QString& path : paths) {
        if (&path != &paths.first() && !arguments.has("json"))
            print("\n");
        code = worse(code, compareFile(arguments, path, request));
    }
    return code;
}

} // namespace texscope::cli
