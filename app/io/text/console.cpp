#include "io/text/console.h"

#include "core/finding_list.h"
#include "io/text/wording.h"

#include <QCoreApplication>
#include <fmt/core.h>

#include <QScopedValueRollback>
#include <cstdio>

namespace texscope {

namespace {

thread_local Transcript* recording = nullptr;

} // namespace

ExitCode exitCodeOf(const Failure& failure) {
    return failure.kind == FailureKind::Damaged       ? ExitCode::FileHasErrors
           : failure.kind == FailureKind::Unsupported ? ExitCode::Unsupported
                                                      : ExitCode::WrongUsage;
}

ExitCode worse(ExitCode a, ExitCode b) {
    constexpr std::array<int, 4> kRankByCode = {0, 2, 3, 1};
    return kRankByCode[static_cast<size_t>(a)] >= kRankByCode[static_cast<size_t>(b)] ? a : b;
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
