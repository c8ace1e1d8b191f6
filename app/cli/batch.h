#pragma once

#include "io/text/console.h"

#include <QStringList>

#include <functional>

namespace texscope::cli {

struct FileOutcome {
    FileOutcome(ExitCode exitCode = ExitCode::Done, bool isComplete = true)
        : code(exitCode), isFullyChecked(isComplete) {}

    ExitCode code;
    bool isFullyChecked;
};

/// Runs `work` on each file, and on the textures in and below each folder, several at a time. What each prints comes
/// out whole and in order, with `separator` between files. More than one file gets progress and a summary, in which
/// `passing` names those that gave exit code 0 and were fully checked. A folder's textures that cannot be read are
/// named and counted, and leave the exit code as it is.
ExitCode forEachTexture(const QStringList& paths, std::string_view separator, std::string_view passing,
                        const std::function<FileOutcome(const QString&)>& work);

} // namespace texscope::cli
