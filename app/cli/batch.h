#pragma once

#include "io/console.h"

#include <QStringList>

#include <functional>

namespace texscope::cli {

/// Runs `work` on each file, and on the textures in and below each folder, several at a time. What each prints comes
/// out whole and in order, with `separator` between files. More than one file gets progress and a summary, in which
/// `passing` names those that gave exit code 0.
ExitCode forEachTexture(const QStringList& paths, std::string_view separator, std::string_view passing,
                        const std::function<ExitCode(const QString&)>& work);

} // namespace texscope::cli
