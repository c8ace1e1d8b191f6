#pragma once

#include "io/arguments/arguments.h"
#include "quality/deployment.h"

/// The arguments that both executables have for the transcoder's options and for a use.
namespace texscope {

/// `--high-quality` and `--deblock`, which also apply to a deployment's routes.
[[nodiscard]] QList<QCommandLineOption> qualityOptions();
[[nodiscard]] TranscodeOptions readQualityOptions(Arguments& arguments);

/// Those two and all the others.
[[nodiscard]] QList<QCommandLineOption> transcodeOptions();
[[nodiscard]] TranscodeOptions readTranscodeOptions(Arguments& arguments);

[[nodiscard]] QCommandLineOption useOption(const QString& description);
[[nodiscard]] std::optional<Use> readUse(Arguments& arguments);

} // namespace texscope
