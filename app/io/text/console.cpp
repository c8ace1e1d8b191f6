#include "io/text/console.h"

#include "core/finding_list.h"
#include "io/text/wording.h"

#include <QCoreApplication>
#include <fmt/core.h>

#include <QScopedValueRollback>
#include <cstdio>

namespace texscope {
namespace {

/// Set while `recorded` runs on this thread.
thread_local Transcript* recording = nullptr;

int seriousnessOf(ExitCode code) {
    switch (code) {
    case ExitCode::Done:
        return 0;
    case ExitCode::Unsupported:
        return 1;
    case ExitCode::FileHasErrors:
        return 2;
    case ExitCode::WrongUsage:
        break;
    }
    return 3;
}

} // namespace

ExitCode exitCodeOf(const Failure& failure) {
    if (failure.kind == FailureKind::Damaged)
        return ExitCode::FileHasErrors;
    return failure.kind == FailureKind::Unsupported ? ExitCode::Unsupported : ExitCode::WrongUsage;
}

ExitCode worse(ExitCode a, ExitCode b) {
    return seriousnessOf(a) >= seriousnessOf(b) ? a : b;
}

void print(std::string_view text) {
    if (recording != nullptr) {
        recording->out += text;
        return;
    }
    std::fwrite(text.data(), 1, text.size(), stdout);
    std::fflush(stdout);
}

void tell(const QString& path, std::string_view message) {
    const QString subject = path.isEmpty() ? QCoreApplication::applicationName() : path;
    const std::string line = fmt::format("{}: {}\n", displayText(subject), message);
    if (recording != nullptr)
        recording->err += line;
    else
        std::fputs(line.c_str(), stderr);
}

ExitCode fail(const QString& path, const Failure& failure) {
    tell(path, failure.describe());
    return exitCodeOf(failure);
}

ExitCode tellFindings(const QString& path, std::span<const Finding> findings) {
    for (const Finding& finding : findings) {
        if (finding.severity != Severity::Note)
            tell(path, fmt::format("{}: {}", nameOf(finding.severity), withOffset(finding)));
    }
    return hasError(findings) ? ExitCode::FileHasErrors : ExitCode::Done;
}

Transcript recorded(const std::function<void()>& work) {
    Transcript transcript;
    const QScopedValueRollback guard(recording, &transcript);
    work();
    return transcript;
}

} // namespace texscope
