#include "cli/source_choice.h"

#include "core/finding_code.h"
#include "core/text.h"
#include "io/images/source_set.h"
#include "io/text/wording.h"

#include <QFileInfo>

#include <fmt/core.h>

namespace texscope::cli {
namespace {

Result<NamedSource> findInFolder(const SourceFolder& folder, const QString& texture, const Document& document,
                                 Progress& progress) {
    QStringList paths = sourcesOfEachImage(texture, document, [&](const QString& name) {
        const auto found = folder.sourceOf(name);
        return found ? *found : QString();
    });
    if (paths.isEmpty()) {
        TRY_ASSIGN(const QString path, folder.sourceOf(texture));
        paths << path;
    }
    auto source = loadSources(paths, progress);
    if (!source)
        return paths.size() == 1 ? source.failure().within(displayText(paths[0])) : source.failure();
    return NamedSource{paths, std::move(*source)};
}

} // namespace

std::optional<ExitCode> SourceChoice::read(const Arguments& arguments) {
    const QStringList paths = arguments.texts("reference");
    if (paths.isEmpty())
        return std::nullopt;
    if (QFileInfo(paths.last()).isDir()) {
        folder_.emplace(paths.last());
        return std::nullopt;
    }
    Progress progress;
    auto source = loadSources(paths, progress);
    if (!source)
        return fail(paths.size() == 1 ? paths[0] : QString(), source.failure());
    shared_ = {paths, std::move(*source)};
    return std::nullopt;
}

Result<NamedSource> SourceChoice::sourceFor(const QString& texture, const Document& document,
                                            Progress& progress) const {
    if (folder_)
        return findInFolder(*folder_, texture, document, progress);
    const auto given = static_cast<uint64_t>(shared_.paths.size());
    if (given <= 1 || given == document.images)
        return shared_;
    // As with any other option that is given twice, the last one counts.
    if (document.images == 1)
        return NamedSource{{shared_.paths.last()}, *shared_.source->ofEachImage.back()};
    return badRequest(FindingCode::NoSource, fmt::format("--reference is given {} times, but the texture has {}", given,
                                                         counted(document.images, "image")));
}

} // namespace texscope::cli
