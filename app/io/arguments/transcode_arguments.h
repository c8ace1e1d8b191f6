#pragma once

#include "io/arguments/arguments.h"
#include "quality/deployment.h"

/// The arguments that both executables have for the transcoder's options and for a use.
namespace texscope {

[[nodiscard]] QList<QCommandLineOption> transcodeOptions();
[[nodiscard]] TranscodeOptions readTranscodeOptions(Arguments& arguments);

[[nodiscard]] QCommandLineOption useOption(const QString& description);
[[nodiscard]] std::optional<Use> readUse(Arguments& arguments);

} // namespace texscope
