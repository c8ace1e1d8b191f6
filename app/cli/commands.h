#pragma once

#include "io/arguments/arguments.h"

/// Each command is given the words that follow its name.
namespace texscope::cli {

ExitCode runInfo(const QStringList& words);
ExitCode runValidate(const QStringList& words);
ExitCode runRepair(const QStringList& words);
ExitCode runExtract(const QStringList& words);
ExitCode runCompare(const QStringList& words);
ExitCode runDeploy(const QStringList& words);
ExitCode runEncode(const QStringList& words);
ExitCode runThumbnail(const QStringList& words);

} // namespace texscope::cli
