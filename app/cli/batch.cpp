#include "cli/batch.h"

#include "core/finding_code.h"
#include "core/parallel.h"
#include "core/text.h"
#include "io/files/files.h"

#include <fmt/core.h>

#include <algorithm>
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

/// Prints the files' transcripts in the files' order, whichever is done first, and a count of those that are done.
class Printer {
public:
    Printer(size_t files, std::string_view separator) : files_(files), separator_(separator) {}

    /// May be called from any thread.
    void add(size_t index, Transcript transcript) {
        const std::lock_guard lock(mutex_);
        waiting_.emplace(index, std::move(transcript));
        if (isTerminal_)
            std::fputs(kEraseLine, stderr);
        printThoseInTurn();
        if (printed_ != files_)
            showCount();
    }

private:
    static constexpr const char* kEraseLine = "\r\x1B[K";
    static constexpr std::chrono::seconds kLogInterval{2};

    void printThoseInTurn() {
        while (const auto next = waiting_.extract(printed_)) {
            const Transcript& transcript = next.mapped();
            if (printed_ != 0 && !transcript.out.empty())
                print(separator_);
            print(transcript.out);
            std::fputs(transcript.err.c_str(), stderr);
            ++printed_;
        }
    }

    /// A terminal gets one line that is overwritten, and a log gets a new line now and then.
    void showCount() {
        const auto now = std::chrono::steady_clock::now();
        if (!isTerminal_ && now - lastCount_ < kLogInterval)
            return;
        lastCount_ = now;
        const size_t done = printed_ + waiting_.size();
        std::fputs(fmt::format("{} of {} files done{}", done, files_, isTerminal_ ? "" : "\n").c_str(), stderr);
    }

    size_t files_;
    std::string_view separator_;
    std::mutex mutex_;
    std::map<size_t, Transcript> waiting_;
    size_t printed_ = 0;
    bool isTerminal_ = isatty(fileno(stderr)) != 0;
    std::chrono::steady_clock::time_point lastCount_ = std::chrono::steady_clock::now();
};

std::string summaryOf(const std::vector<FileOutcome>& outcomes, std::string_view passing, size_t skipped) {
    const auto countOf = [&](ExitCode code) { return std::ranges::count(outcomes, code, &FileOutcome::code); };
    const auto partlyChecked = std::ranges::count_if(
        outcomes, [](const FileOutcome& outcome) { return outcome.code == ExitCode::Done && !outcome.isFullyChecked; });
    std::string text =
        fmt::format("{} of {} {}", countOf(ExitCode::Done) - partlyChecked, counted(outcomes.size(), "file"), passing);
    if (partlyChecked != 0)
        text += fmt::format("; {} showed no error but could not be fully checked", partlyChecked);
    const auto addCount = [&](ExitCode code, std::string_view what) {
        if (countOf(code) != 0)
            text += fmt::format("; {} {}", countOf(code), what);
    };
    addCount(ExitCode::FileHasErrors, "failed");
    addCount(ExitCode::WrongUsage, "could not be used");
    addCount(ExitCode::Unsupported, "unsupported");
    if (skipped != 0)
        text += fmt::format("; skipped {} of a kind that Texscope does not read", counted(skipped, "more file"));
    return text;
}

Result<std::vector<FileOutcome>> runOnEach(const QStringList& files, std::string_view separator,
                                           const std::function<FileOutcome(const QString&)>& work) {
    // A lone file keeps every thread for itself.
    if (files.size() == 1)
        return std::vector{work(files[0])};
    std::vector<FileOutcome> outcomes(files.size());
    Printer printer(outcomes.size(), separator);
    Progress progress;
    const auto runOnFile = [&](size_t index) {
        const QString& file = files.at(static_cast<qsizetype>(index));
        try {
            outcomes[index] = work(file);
        } catch (const std::bad_alloc&) {
            outcomes[index] = fail(file, outOfMemory());
        }
    };
    // Each file is a strip of one row.
    TRY(forEachStrip(static_cast<uint32_t>(outcomes.size()), 1, progress,
                     [&](RowRange strip) { printer.add(strip.first, recorded([&] { runOnFile(strip.first); })); }));
    return outcomes;
}

} // namespace

ExitCode forEachTexture(const QStringList& paths, std::string_view separator, std::string_view passing,
                        const std::function<FileOutcome(const QString&)>& work) {
    ExitCode code = ExitCode::Done;
    QStringList files;
    std::vector<SkippedTexture> skipped;
    for (const QString& path : paths) {
        const TextureListing listing = listTextures(path);
        if (listing.textures.isEmpty())
            code = fail(path, badRequest(FindingCode::NoTextures,
                                         listing.skipped.empty() ? "the folder holds no textures"
                                                                 : "the folder holds no textures that Texscope reads"));
        files += listing.textures;
        skipped.insert(skipped.end(), listing.skipped.begin(), listing.skipped.end());
    }

    const auto outcomes = files.isEmpty() ? std::vector<FileOutcome>() : runOnEach(files, separator, work);
    if (!outcomes)
        return fail({}, outcomes.failure());
    for (const SkippedTexture& texture : skipped)
        tell(texture.path, "skipped: " + texture.kind);
    if (files.size() > 1 || !skipped.empty())
        tell({}, summaryOf(*outcomes, passing, skipped.size()));
    for (const FileOutcome& outcome : *outcomes)
        code = worse(code, outcome.code);
    return code;
}

} // namespace texscope::cli
