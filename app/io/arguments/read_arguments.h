#pragma once

#include "document/read_options.h"
#include "io/arguments/arguments.h"

/// The arguments with which both executables tell a reader what a file does not.
namespace texscope {

[[nodiscard]] QList<QCommandLineOption> readingOptions();
[[nodiscard]] ReadOptions readReadOptions(Arguments& arguments);

[[nodiscard]] std::optional<crn::Bitstream> readCrnBitstream(Arguments& arguments);

} // namespace texscope
