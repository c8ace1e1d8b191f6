#include "workspace/folder_scan.h"

#include "diagnose/diagnosis.h"
#include "io/files.h"
#include "io/finding_report.h"
#include "io/thumbnail.h"
#include "io/wording.h"

#include <QDir>

#include <fmt/core.h>

namespace texscope {
namespace {

uint64_t gpuBytesOf(const Document& document) {
    uint64_t bytes = 0;
    for (const Surface& surface : document.surfaces)
        bytes += document.nativeFormat != nullptr ? document.nativeFormat->gpuBytesFor(surface.width, surface.height)
                                                  : surface.extent().inCellsOf({4, 4}).area() * 16;
    return bytes;
}

Cell findingsCell(std::span<const Finding> findings) {
    double weight = 0;
    for (const Finding& finding : findings)
        weight += finding.severity == Severity::Error ? 1e6 : finding.severity == Severity::Warning ? 1e3 : 1;
    return {findings.empty() ? "none" : tallyOf(findings), weight};
}

FolderEntry readEntry(const QString& path, Progress& progress) {
    const auto document = openTexture(path, {}, progress);
    if (!document)
        return {path, {}, {{}, {}, {}, {document.failure().message, 1e9}, {}}};
    const auto thumbnail = thumbnailOf(*document, 2 * FolderScan::kThumbnailSide, progress);
    const bool hasSize = !document->codecLabel.empty();
    return {path,
            thumbnail ? *thumbnail : QImage(),
            {hasSize ? Cell{fmt::format("{}×{}", document->width, document->height),
                            1.0 * document->width * document->height}
                     : Cell(),
             textCell(document->codecLabel),
             !document->surfaces.empty() && !document->refusal ? bytesCell(gpuBytesOf(*document)) : Cell(),
             findingsCell(diagnose(*document, progress).findings), bytesCell(document->fileSize)}};
}

} // namespace

void FolderScan::open(const QString& folder) {
    jobs_.cancelAll();
    folder_ = folder;
    entries_ = std::make_shared<std::vector<FolderEntry>>();
    jobs_.submit(
        tr("Listing the folder"), [folder](Progress&) { return texturesAt(folder); },
        [this](const QStringList& paths) {
            for (const QString& path : paths)
                entries_->push_back({path});
            read(0);
        });
    emit opened();
    emit changed();
}

void FolderScan::read(size_t index) {
    if (index < entries_->size())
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
