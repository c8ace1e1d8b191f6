// `extract`: transcodes a surface or a whole texture, and writes it in the form that the output's extension picks.
#include "cli/commands.h"
#include "container/container.h"
#include "io/files/destination.h"
#include "io/images/write_png.h"

#include "blocks/decoding/decode.h"
#include "cli/shared_options.h"
#include "io/arguments/read_arguments.h"
#include "io/arguments/transcode_arguments.h"
#include "io/files/files.h"
#include "io/images/exr_images.h"
#include "io/text/wording.h"
#include "transcode/export/carried_marks.h"
#include "transcode/export/whole_texture.h"
#include "transcode/modelled.h"

#include <QFileInfo>

#include <fmt/core.h>

namespace texscope::cli {
namespace {

struct Request {
    QString path;
    Recipe recipe;
    TexturePart part;
    Destination destination;
    QString form; ///< The output's extension.
    ReadOptions reading;
    OnDamage onDamage;
};

QStringList outputForms() {
    QStringList forms = {"raw", "png", "exr"};
    for (const GpuWriter* writer : allWriters())
        forms << toQt(writer->extension);
    return forms;
}

/// An option that silently did nothing would pass for having worked.
void tellIdleOptions(const Request& request, const SymbolicSurface& surface) {
    const auto inEffect = [&](const TranscodeOptions& options) {
        return optionsInEffect(surface, *request.recipe.target, options);
    };
    const TranscodeOptions& wanted = request.recipe.options;
    const auto check = [&](const std::string& name, const TranscodeOptions& alone) {
        if (alone != TranscodeOptions{} && inEffect(alone) == TranscodeOptions{})
            tell(request.path, "note: " + name + " changes nothing in this transcode");
    };
    check("--alpha-to-opaque", {.alphaToOpaque = wanted.alphaToOpaque});
    check("--channels", {.channels = wanted.channels});
    check("--no-three-color", {.forbidThreeColor = wanted.forbidThreeColor});
    check("--deblock", {.deblocking = wanted.deblocking});
    // Whether high quality counts depends on the channels too.
    if (wanted.highQuality && !inEffect(wanted).highQuality) {
        const bool isEtc1s = std::holds_alternative<etc1s::IndexedSurface>(surface);
        tell(request.path, fmt::format("note: --high-quality changes nothing in {}",
                                       isEtc1s ? "any transcode from ETC1S" : "this transcode"));
    }
}

Status writeDecoded(const Destination& destination, const QString& form, const BlockImage& blocks, Progress& progress) {
    if (form == "exr") {
        TRY_ASSIGN(const FloatImage light, decodeFloats(blocks, progress));
        return writeExr(destination, light);
    }
    TRY_ASSIGN(const Image image, decodeImage(blocks, progress));
    return writePng(destination, image);
}

/// A plain picture or bare blocks record no marks. Some need no record, since readers of that form assume them.
std::vector<std::string> marksLostOutsideContainers(const Request& request, const Document& document,
                                                    const SymbolicSurface& surface, const BlockFormat& format) {
    CarriedMarks carried = carryMarks(marksOf(document, request.part.image.value_or(0)), surface,
                                      *request.recipe.target, request.recipe.options, format);
    carried.marks.zFlipped = false; // One surface has no depth.
    Marks assumed;
    if (request.form != "exr")
        assumed.transfer = khronos::kSrgb;
    else if (carried.marks.alphaMode == AlphaMode::Premultiplied)
        assumed.alphaMode = AlphaMode::Premultiplied;
    const std::string output = fmt::format("the .{} file", request.form.toStdString());
    for (std::string& lost : describeLostMarks(carried.marks, assumed, format, output))
        carried.warnings.push_back(std::move(lost));
    return carried.warnings;
}

ExitCode extract(Request request) {
    Progress progress;
    const auto document = openTexture(request.path, request.reading, progress);
    if (!document)
        return fail(request.path, document.failure());
    request.destination.inputs << sideFilesOf(*document);
    SurfaceSource source(*document, request.onDamage);
    const auto surface = source.decode(request.part.image.value_or(0), request.part.level.value_or(0), progress);
    if (!surface)
        return fail(request.path, surface.failure());
    tellFindings(request.path, document->findings);
    tellIdleOptions(request, *surface);
    if (isReencoded(*surface, *request.recipe.target))
        tell(request.path, "note: the file holds other blocks, so these are re-encoded by Texscope");
    if (isModelled(*surface, *request.recipe.target))
        tell(request.path, "note: these blocks are a model of Basis Universal's, and some differ from them");

    const Recipe& recipe = request.recipe;
    Status written;
    std::vector<std::string> warnings;
    if (const GpuWriter* writer = findWriter(containerNamed(request.form.toStdString()))) {
        const auto file = exportTexture(source, request.part, *recipe.target, recipe.options, *writer, progress);
        if (!file)
            return fail(request.path, file.failure());
        written = writeBytes(request.destination, file->bytes);
        warnings = file->warnings;
    } else {
        const auto blocks = transcode(*surface, *recipe.target, recipe.options, progress);
        if (!blocks)
            return fail(request.path, blocks.failure());
        written = request.form == "raw" ? writeBytes(request.destination, blocks->bytes)
                                        : writeDecoded(request.destination, request.form, *blocks, progress);
        warnings = marksLostOutsideContainers(request, *document, *surface, *blocks->format);
    }
    if (!written)
        return fail(request.destination.path, written.failure());
    for (const std::string& warning : warnings)
        tell(request.path, "warning: " + warning);
    for (const auto& [place, damage] : source.salvaged())
        tell(request.path, fmt::format("salvaged image {}, level {}: {}, because {}", place.first, place.second,
                                       describeExtent(damage), damage.cause.describe()));
    return source.salvaged().empty() ? ExitCode::Done : ExitCode::FileHasErrors;
}

} // namespace

ExitCode runExtract(const QStringList& words) {
    const QList<QCommandLineOption> own = {{"target", "One of " + targetNames() + ".", "T"},
                                           imageOption(),
                                           levelOption(),
                                           {"salvage", "Write what survives of a damaged surface, and exit with 1."},
                                           outputOption()};
    Arguments arguments(
        "extract FILE --target T [--image I] [--level L] [--salvage] -o OUT",
        "Transcodes a texture and writes it. OUT's extension picks the form: .raw for one surface's tightly "
        "packed blocks or texels, .png or .exr for what they decode to, and .dds, .ktx or .ktx2 for all mips, "
        "faces and layers, or just the image or level that you name.",
        own + transcodeOptions() + readingOptions());
    if (const auto ended = arguments.parse(words))
        return *ended;
    const QStringList paths = arguments.paths(1, 1);
    const std::vector<const Target*> targets = arguments.targets("target");
    if (targets.size() != 1)
        arguments.reject("--target must name one target");
    const SurfaceChoice choice = readSurfaceChoice(arguments);
    const TexturePart part{arguments.has("image") ? std::optional(choice.image) : std::nullopt,
                           arguments.has("level") ? std::optional(choice.level) : std::nullopt};
    const TranscodeOptions options = readTranscodeOptions(arguments);
    const ReadOptions reading = readReadOptions(arguments);
    const Destination destination{arguments.requiredText("output"), paths + QStringList{arguments.text("codebooks")}};
    const QString form = QFileInfo(destination.path).suffix().toLower();
    requireExtension(arguments, destination.path, outputForms());
    if (const auto ended = arguments.check())
        return *ended;
    return extract({.path = paths[0],
                    .recipe = {targets[0], options},
                    .part = part,
                    .destination = destination,
                    .form = form,
                    .reading = reading,
                    .onDamage = arguments.has("salvage") ? OnDamage::Salvage : OnDamage::Fail});
}

} // namespace texscope::cli
