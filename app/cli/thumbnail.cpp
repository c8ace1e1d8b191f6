// `thumbnail`: writes a small picture for a file manager.
#include "cli/commands.h"
#include "cli/shared_options.h"
#include "io/files/destination.h"
#include "io/images/write_png.h"

#include "io/files/files.h"
#include "io/images/thumbnail.h"

namespace texscope::cli {

ExitCode runThumbnail(const QStringList& words) {
    Arguments arguments("thumbnail FILE [--size N] -o OUT",
                        "Writes a small PNG of the first image for a file manager: upright, with its channels "
                        "restored, and with whatever survives of a damaged file.",
                        {{"size", "The most texels a side; the default is 256.", "N"},
                         outputOption("The file to write, as PNG whatever its name.")});
    if (const auto ended = arguments.parse(words))
        return *ended;
    const QStringList paths = arguments.paths(1, 1);
    const auto side = static_cast<int>(arguments.number("size", 1, 4096, 256));
    Destination destination{arguments.requiredText("output"), paths};
    if (const auto ended = arguments.check())
        return *ended;

    Progress progress;
    const auto document = openTexture(paths[0], {}, progress);
    const auto image = document ? thumbnailOf(*document, side, progress) : document.failure();
    if (!image)
        return fail(paths[0], image.failure());
    destination.inputs << sideFilesOf(*document);
    const Status written = writePng(destination, *image);
    return written ? ExitCode::Done : fail(destination.path, written.failure());
}

} // namespace texscope::cli
