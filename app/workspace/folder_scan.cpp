#include "workspace/folder_scan.h"

#include "blocks/bc/bc7.h"
#include "diagnose/coverage.h"
#include "diagnose/diagnosis.h"
#include "io/files/files.h"
#include "io/images/thumbnail.h"
#include "io/reports/finding_report.h"
#include "io/text/wording.h"

#include <QDir>

#include <fmt/core.h>

namespace texscope {
namespace {

/// What the Findings column sorts by. One finding outweighs any likely number of lesser ones.
constexpr double kNoteWeight = 1;
constexpr double kWarningWeight = 1e3;
constexpr double kErrorWeight = 1e6;
constexpr double kUnreadWeight = 1e9;

uint64_t gpuBytesOf(const Document& document) {
    // A transcodable file is counted as BC7 or ASTC 4×4, which take the same.
    const BlockFormat& format = document.nativeFormat != nullptr ? *document.nativeFormat : kBc7Format;
    uint64_t bytes = 0;
    for (const SurfaceEntry& surface : document.surfaces)
        bytes += format.gpuBytesFor(surface.width, surface.height);
    return bytes;
}

double weightOf(Severity severity) {
    if (severity == Severity::Error)
        return kErrorWeight;
    return severity == Severity::Warning ? kWarningWeight : kNoteWeight;
}

Cell findingsCell(const Document& document, const Analysis& analysis) {
    double weight = 0;
    for (const Finding& finding : analysis.findings)
        weight += weightOf(finding.severity);
    if (weight < kErrorWeight && !coverageOf(document, analysis).isComplete())
        return {"not fully checked; " + tallyOf(analysis.findings), weight + kWarningWeight};
    return {analysis.findings.empty() ? "none" : tallyOf(analysis.findings), weight};
}

FolderEntry unreadEntry(const QString& path, const std::string& why) {
    return {.path = path, .findings = {why, kUnreadWeight}};
}

FolderEntry readEntry(const QString& path, Progress& progress) {
    const auto document = openTexture(path, {}, progress);
    if (!document)
        return unreadEntry(path, document.failure().message);
    FolderEntry entry;
    entry.path = path;
    entry.codec = textCell(document->codecLabel);
    entry.fileSize = bytesCell(document->fileSize);
    if (auto thumbnail = thumbnailOf(*document, FolderScan::kThumbnailScale * FolderScan::kThumbnailSide, progress))
        entry.thumbnail = std::move(*thumbnail);
    // The size is only a default until the header has been read as far as the codec.
    if (!document->codecLabel.empty())
        entry.size = {fmt::format("{}×{}", document->width, document->height),
                      static_cast<double>(document->width) * document->height};
    if (!document->surfaces.empty() && !document->refusal)
        entry.gpuMemory = bytesCell(gpuBytesOf(*document));
    entry.findings = findingsCell(*document, diagnose(*document, progress));
    return entry;
}

} // namespace

FolderScan::FolderScan() {
    // One file that is too large must not keep the others from being read.
    connect(&jobs_, &JobQueue::ranOutOfMemory, this, [this] {
        const auto failed = std::ranges::find_if(*entries_, &FolderEntry::isPending);
        if (failed == entries_->end())
            return;
        *failed = unreadEntry(failed->path, outOfMemory().message);
        readFrom(static_cast<size_t>(failed - entries_->begin()) + 1);
    });
}

void FolderScan::open(const QString& folder) {
    jobs_.cancelAll();
    folder_ = folder;
    entries_ = std::make_shared<std::vector<FolderEntry>>();
    jobs_.submit(
        tr("Listing the folder"), [folder](Progress&) { return listTextures(folder); },
        [this](const TextureListing& listing) {
            for (const QString& path : listing.textures)
                entries_->push_back({.path = path, .isPending = true});
            for (const SkippedTexture& skipped : listing.skipped)
                entries_->push_back(unreadEntry(skipped.path, "skipped: " + skipped.kind));
            readFrom(0);
        });
    emit opened();
    emit changed();
}

void FolderScan::readFrom(size_t index) {
    // The skipped textures come last, and have their cells already.
    if (index < entries_->size() && entries()[index].isPending)
        jobs_.submit(
            tr("Reading file %1 of %2").arg(index + 1).arg(entries_->size()),
            [path = entries()[index].path](Progress& progress) { return readEntry(path, progress); },
            [this, index](FolderEntry entry) {
                (*entries_)[index] = std::move(entry);
                readFrom(index + 1);
            });
    emit changed();
}

Table FolderScan::table() const {
    using enum ColumnKind;
    return {{{"Name"},
             {"Size", Number, "Of the largest level"},
             {"Codec"},
             {"Memory", Number, "GPU memory of all surfaces: in the file's own format, or else as BC7 or ASTC"},
             {"Findings"},
             {"File", Number, "Its size"}},
            entries_->size(),
            [entries = entries_, folder = QDir(folder_)](size_t row) {
                const FolderEntry& entry = (*entries)[row];
                const Cell name =
                    textCell(displayText(folder.relativeFilePath(QFileInfo(entry.path).absoluteFilePath())));
                return std::vector{name, entry.size, entry.codec, entry.gpuMemory, entry.findings, entry.fileSize};
            }};
}

} // namespace texscope
