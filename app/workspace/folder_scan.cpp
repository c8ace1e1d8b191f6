#include "workspace/folder_scan.h"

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
constexpr double kWarningWeight = 1e3;
constexpr double kErrorWeight = 1e6;
constexpr double kUnreadWeight = 1e9;

uint64_t gpuBytesOf(const Document& document) {
    uint64_t bytes = 0;
    for (const SurfaceEntry& surface : document.surfaces)
        bytes += document.nativeFormat != nullptr ? document.nativeFormat->gpuBytesFor(surface.width, surface.height)
                                                  : surface.extent().inCellsOf({4, 4}).area() * 16;
    return bytes;
}

Cell findingsCell(const Document& document, const Analysis& analysis) {
    double weight = 0;
    for (const Finding& finding : analysis.findings)
        weight += finding.severity == Severity::Error     ? kErrorWeight
                  : finding.severity == Severity::Warning ? kWarningWeight
                                                          : 1;
    if (weight < kErrorWeight && !coverageOf(document, analysis).isComplete())
        return {"not fully checked; " + tallyOf(analysis.findings), weight + kWarningWeight};
    return {analysis.findings.empty() ? "none" : tallyOf(analysis.findings), weight};
}

FolderEntry unreadEntry(const QString& path, const std::string& why) {
    return {path, {}, {{}, {}, {}, {why, kUnreadWeight}, {}}};
}

FolderEntry readEntry(const QString& path, Progress& progress) {
    const auto document = openTexture(path, {}, progress);
    if (!document)
        return unreadEntry(path, document.failure().message);
    const auto thumbnail = thumbnailOf(*document, 2 * FolderScan::kThumbnailSide, progress);
    const bool hasSize = !document->codecLabel.empty();
    return {path,
            thumbnail ? *thumbnail : QImage(),
            {hasSize ? Cell{fmt::format("{}×{}", document->width, document->height),
                            1.0 * document->width * document->height}
                     : Cell(),
             textCell(document->codecLabel),
             !document->surfaces.empty() && !document->refusal ? bytesCell(gpuBytesOf(*document)) : Cell(),
             findingsCell(*document, diagnose(*document, progress)), bytesCell(document->fileSize)}};
}

} // namespace

void FolderScan::open(const QString& folder) {
    jobs_.cancelAll();
    folder_ = folder;
    entries_ = std::make_shared<std::vector<FolderEntry>>();
    jobs_.submit(
        tr("Listing the folder"), [folder](Progress&) { return listTextures(folder); },
        [this](const TextureListing& listing) {
            for (const QString& path : listing.textures)
                entries_->push_back({path});
            for (const SkippedTexture& skipped : listing.skipped)
                entries_->push_back(unreadEntry(skipped.path, "skipped: " + skipped.kind));
            read(0);
        });
    emit opened();
    emit changed();
}

void FolderScan::read(size_t index) {
    // The skipped textures come last, and have their cells already.
    if (index < entries_->size() && entries()[index].cells.empty())
        jobs_.submit(
            tr("Reading file %1 of %2").arg(index + 1).arg(entries_->size()),
            [path = entries()[index].path](Progress& progress) { return readEntry(path, progress); },
            [this, index](FolderEntry entry) {
                (*entries_)[index] = std::move(entry);
                read(index + 1);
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
                std::vector<Cell> cells = (*entries)[row].cells;
                cells.resize(5);
                cells.insert(
                    cells.begin(),
                    textCell(displayText(folder.relativeFilePath(QFileInfo((*entries)[row].path).absoluteFilePath()))));
                return cells;
            }};
}

} // namespace texscope
