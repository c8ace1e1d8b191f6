#include "cli/commands.h"

#include "blocks/decode.h"
#include "cli/shared_options.h"
#include "container/payload.h"
#include "io/files.h"
#include "transcode/target.h"

#include <QFileInfo>

namespace texscope::cli {
namespace {

Result<BlockImage> blocksOf(const QString& path, SurfaceChoice choice, const Target& target, Progress& progress) {
    const auto document = openTexture(path, progress);
    if (!document)
        return document.failure();
    const auto surface = decodeSurface(*document, choice.image, choice.level, progress);
    if (!surface)
        return surface.failure();
    if (surface->checksumFault)
        return *surface->checksumFault;
    tellFindings(path, document->findings);
    return transcode(surface->symbols, target, progress);
}

Status writeDecoded(const Destination& destination, const BlockImage& blocks, Progress& progress) {
    const auto image = decodeImage(blocks, progress);
    return image ? writePng(destination, *image) : image.failure();
}

} // namespace

ExitCode runExtract(const QStringList& words) {
    Arguments arguments("extract FILE --target T [--image I] [--level L] -o OUT",
                        "Transcodes one surface and writes it. OUT's extension picks the form: .raw for the tightly "
                        "packed blocks or texels, .png for what they decode to.",
                        {{"target", "One of " + targetNames() + ".", "T"},
                         imageOption(),
                         levelOption(),
                         {QStringList{"o", "output"}, "The file to write.", "OUT"}});
    if (const auto ended = arguments.parse(words))
        return *ended;
    const QStringList paths = arguments.paths(1, 1);
    const std::vector<const Target*> targets = arguments.targets("target");
    if (targets.size() != 1)
        arguments.reject("--target must name one target");
    const SurfaceChoice choice = readSurfaceChoice(arguments);
    const Destination destination{arguments.requiredText("output"), paths};
    const QString form = QFileInfo(destination.path).suffix().toLower();
    if (form != "raw" && form != "png")
        arguments.reject("the output's name must end in .raw or .png");
    if (const auto ended = arguments.check())
        return *ended;

    Progress progress;
    const auto blocks = blocksOf(paths[0], choice, *targets[0], progress);
    if (!blocks)
        return fail(paths[0], blocks.failure());
    const Status written =
        form == "raw" ? writeBytes(destination, blocks->bytes) : writeDecoded(destination, *blocks, progress);
    return written ? ExitCode::Done : fail(destination.path, written.failure());
}

} // namespace texscope::cli
