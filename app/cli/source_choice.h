#pragma once

#include "io/arguments/arguments.h"
#include "io/images/source_search.h"
#include "quality/source.h"

namespace texscope::cli {

/// A texture's source, and the files that it was read from: one, or one for each image.
struct NamedSource {
    QStringList paths{};
    std::optional<Source> source{};

    /// Empty without a source.
    [[nodiscard]] QString pathFor(uint32_t image) const { return paths.value(paths.size() > 1 ? image : 0); }
};

/// What `--reference` gives each texture of a run.
class SourceChoice {
public:
    /// Loads the files that all textures share. A failure is told, and its exit code returned.
    [[nodiscard]] std::optional<ExitCode> read(const Arguments& arguments);

    Result<NamedSource> sourceFor(const QString& texture, const Document& document, Progress& progress) const;

private:
    NamedSource shared_;
    std::optional<SourceFolder> folder_;
};

} // namespace texscope::cli
