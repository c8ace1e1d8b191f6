#pragma once

#include "io/arguments/arguments.h"

namespace texscope {
class JsonLine;
}

namespace texscope::cli {

[[nodiscard]] QCommandLineOption jsonOption();
[[nodiscard]] QCommandLineOption imageOption();
[[nodiscard]] QCommandLineOption levelOption();
[[nodiscard]] QCommandLineOption outputOption(const QString& description = "The file to write.");
/// Rejects an output whose name has none of these extensions.
void requireExtension(Arguments& arguments, const QString& output, const QStringList& extensions);

struct SurfaceChoice {
    uint32_t image = 0;
    uint32_t level = 0;
};

[[nodiscard]] SurfaceChoice readSurfaceChoice(Arguments& arguments);

/// Tells why a file gave no result. With `--json` the file also gets its line, which holds the same as `error`.
ExitCode failFile(const Arguments& arguments, const QString& path, const Failure& failure);

} // namespace texscope::cli
