#include "workspace/document_model.h"

#include "core/finding_code.h"
#include "core/finding_list.h"
#include "diagnose/diagnosis.h"
#include "io/files/files.h"
#include "workspace/cube_faces.h"

#include <QFileInfo>

namespace texscope {
namespace {

/// A writer that has set the size first leaves zeros, and one that has not leaves too few bytes.
bool looksHalfWritten(const Document& document) {
    return std::ranges::any_of(
        std::array{FindingCode::Empty, FindingCode::Truncated, FindingCode::UnknownFormat, FindingCode::DataCrc},
        [&](FindingCode code) { return hasCode(document.findings, code); });
}

} // namespace

DocumentModel::DocumentModel(TextureOrigin origin, ReadOptions options)
    : origin_(std::move(origin)), options_(std::move(options)) {
    connect(&watch_, &FileWatch::changed, this, [this] { startReading(Cause::Disk); });
}

void DocumentModel::startReading(Cause cause) {
    readingJobs_.cancelAll();
    watch_.watch({path()});
    if (path().isEmpty())
        return;
    readingJobs_.submit(
        tr("Reading the file"),
        [read = origin_.read, options = options_](Progress& progress) { return read(options, progress); },
        [this, cause](Result<Document> read) { finishReading(std::move(read), cause); });
}

void DocumentModel::finishReading(Result<Document> document, Cause cause) {
    // An encoder that writes the file anew should not blank the window, so the last whole version stays in view. A
    // user who asks for the file gets it as it is.
    const bool keepsLastVersion =
        cause == Cause::Disk && inspection_.document && !looksHalfWritten(*inspection_.document);
    if (keepsLastVersion && (!document || looksHalfWritten(*document))) {
        diskState_ = document ? DiskState::Incomplete : DiskState::Gone;
        emit diskStateChanged();
        return;
    }
    diskState_ = DiskState::Same;
    if (document) {
        setDocument(std::make_shared<const Document>(std::move(*document)));
    } else {
        setDocument(nullptr);
        emit readingFailed(document.failure());
    }
}

void DocumentModel::setDocument(std::shared_ptr<const Document> document) {
    analysisJobs_.cancelAll();
    inspection_ = {.document = std::move(document), .analysis = nullptr};
    modified_ = QFileInfo(path()).lastModified();
    watch_.setSideFiles(sideFiles());
    emit documentChanged();
    if (!inspection_.document)
        return;
    analysisJobs_.submit(
        tr("Checking every slice"),
        [checked = inspection_.document](Progress& progress) { return diagnose(*checked, progress); },
        [this](Analysis analysis) {
            inspection_.analysis = std::make_shared<const Analysis>(std::move(analysis));
            emit analysisChanged();
        });
}

void DocumentModel::release() {
    readingJobs_.cancelAll();
    watch_.watch({});
    diskState_ = DiskState::Same;
    setDocument(nullptr);
}

bool DocumentModel::isCubemap() const {
    return document() && document()->shape == Shape::Cubemap && document()->images % kFacesOfCube == 0;
}

QStringList DocumentModel::sideFiles() const {
    return document() ? sideFilesOf(*document()) : QStringList();
}

} // namespace texscope
