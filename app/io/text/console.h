#pragma once

#include "core/result.h"

#include <QString>
#include <functional>

namespace texscope {

/// The numbers are released, and docs/command-line.md explains them.
enum class ExitCode : uint8_t { Done = 0, FileHasErrors = 1, WrongUsage = 2, Unsupported = 3 };

[[nodiscard]] ExitCode exitCodeOf(const Failure& failure);

/// The code of a run with both outcomes: wrong usage outranks errors, and errors outrank what is unsupported.
[[nodiscard]] ExitCode worse(ExitCode a, ExitCode b);

/// To standard output.
void print(std::string_view text);

/// One line to standard error, after the path that it concerns or, without one, the program's name.
void tell(const QString& path, std::string_view message);

/// Tells the failure, and returns its exit code.
ExitCode fail(const QString& path, const Failure& failure);

/// Tells each error and warning. Returns whether any is an error, as an exit code.
ExitCode tellFindings(const QString& path, std::span<const Finding> findings);

/// What would have gone to standard output and to standard error.
struct Transcript {
    std::string out;
    std::string err;
};

/// Runs `work`, and gives what it printed and told on this thread instead of writing that.
[[nodiscard]] Transcript recorded(const std::function<void()>& work);

} // namespace texscope
