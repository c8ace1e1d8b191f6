#include "cli/batch.h"

#include "core/parallel.h"
#include "core/text.h"
#include "io/files.h"

#include <fmt/core.h>

#include <chrono>
#include <map>
#include <mutex>

#ifdef Q_OS_WIN
#include <io.h>
#else
#include <unistd.h>
#endif

namespace texscope::cli {
namespace {

/// Prints the files' transcripts in order as they come in, with a count of those that are done.
class Printer {
public:
    Printer(size_t files, std::string_view separator) : files_(files), separator_(separator) {}

    void add(size_t index, Transcript transcript) {
        const std::lock_guard lock(mutex_);
        waiting_.emplace(index, std::move(transcript));
        std::fputs(isTerminal_ ? "\r\x1B[K" : "", stderr);
        for (; waiting_.contains(printed_); waiting_.erase(printed_++)) {
            if (printed_ != 0 && !waiting_[printed_].out.empty())
                print(separator_);
            print(waiting_[printed_].out);
            std::fputs(waiting_[printed_].err.c_str(), stderr);
        }
        // A log gets a line now and then, and a terminal one that is overwritten.
        const auto now = std::chrono::steady_clock::now();
        if (printed_ == files_ || (!isTerminal_ && now - lastTold_ < std::chrono::seconds(2)))
            return;
        lastTold_ = now;
        std::fputs(
            fmt::format("{} of {} files done{}", printed_ + waiting_.size(), files_, isTerminal_ ? "" : "\n").c_str(),
            stderr);
    }

private:
    size_t files_;
    std::string_view separator_;
    std::mutex mutex_;
    std::map<size_t, Transcript> waiting_;
    size_t printed_ = 0;
    bool isTerminal_ = isatty(fileno(stderr)) != 0;
    std::chrono::steady_clock::time_point lastTold_ = std::chrono::steady_clock::now();
};

std::string summaryOf(const std::vector<ExitCode>& codes, std::string_view passing) {
    std::string text =
        fmt::format("{} of {} {}", std::ranges::count(codes, ExitCode::Done), counted(codes.size(), "file"), passing);
    for (const auto& [code, what] :
         {std::pair(ExitCode::FileHasErrors, "failed"), std::pair(ExitCode::WrongUsage, "could not be used"),
          std::pair(ExitCode::Unsupported, "unsupported")}) {
        if (const auto count = std::ranges::count(codes, code); count != 0)
            text += fmt::format("; {} {}", count, what);
    }
    return text;
}

} // namespace

ExitCode forEachTexture(const QStringList& paths, std::string_view separator, std::string_view passing,
                        const std::function<ExitCode(const QString&)>& work) {
    ExitCode code = ExitCode::Done;
    QStringList files;
    for (const QString& path : paths) {
        const QStringList textures = texturesAt(path);
        if (textures.isEmpty())
            code = fail(path, badRequest("no-textures", "the folder holds no textures"));
        files += textures;
    }
    if (files.size() <= 1)
        return files.isEmpty() ? code : worse(code, work(files[0]));

    std::vector<ExitCode> codes(files.size());
    Printer printer(codes.size(), separator);
    Progress progress;
    const Status status = forEachStrip(static_cast<uint32_t>(codes.size()), 1, progress, [&](RowRange one) {
        const QString& file = files.at(one.first);
        printer.add(one.first, recorded([&] {
                        try {
                            codes[one.first] = work(file);
                        } catch (const std::bad_alloc&) {
                            codes[one.first] = fail(file, outOfMemory());
                        }
                    }));
    });
    if (!status)
        return fail({}, status.failure());
    tell({}, summaryOf(codes, passing));
    for (const ExitCode each : codes)
        code = worse(code, each);
    return code;
}

} // namespace texscope::cli
