// `repair`: writes a damaged file as it was, where that is certain.
#include "cli/commands.h"
#include "cli/shared_options.h"
#include "io/files/destination.h"

#include "diagnose/coverage.h"
#include "diagnose/repair.h"
#include "io/arguments/read_arguments.h"
#include "io/files/files.h"

namespace texscope::cli {

ExitCode runRepair(const QStringList& words) {
    const QList<QCommandLineOption> own = {
        outputOption(),
        {"recompute-checksums", "Take the content as meant, and make the checksums fit it. This hides any damage."}};
    Arguments arguments("repair FILE -o OUT [--recompute-checksums]",
                        "Writes the file as it was before gzip, padding, a conversion of line ends or of encoding, "
                        "one flipped bit in .basis or CRN, or one wrong field of a DDS header. If that is not certain, "
                        "it writes nothing.",
                        own + readingOptions());
    if (const auto ended = arguments.parse(words))
        return *ended;
    const QStringList paths = arguments.paths(1, 1);
    const ReadOptions options = readReadOptions(arguments);
    Destination destination{arguments.requiredText("output"), paths + QStringList{arguments.text("codebooks")}};
    if (const auto ended = arguments.check())
        return *ended;
    if (const Status usable = destination.check(); !usable)
        return fail(destination.path, usable.failure());

    Progress progress;
    const auto document = openTexture(paths[0], options, progress);
    const Checksums checksums = arguments.has("recompute-checksums") ? Checksums::Recompute : Checksums::Trust;
    const auto repaired = document ? repair(*document, checksums, progress) : document.failure();
    if (!repaired)
        return fail(paths[0], repaired.failure());
    destination.inputs << sideFilesOf(*document);
    if (const Status written = writeBytes(destination, repaired->bytes); !written)
        return fail(destination.path, written.failure());
    for (const std::string& step : repaired->steps)
        tell(paths[0], step);
    if (repaired->steps.empty())
        tell(paths[0], "nothing to repair was found, so the output is a plain copy. " +
                           describe(coverageOf(*document, analyze(*document, progress))));
    return ExitCode::Done;
}

} // namespace texscope::cli
