#pragma once

#include "io/reports/document_tables.h"
#include "workspace/file_watch.h"
#include "workspace/job_queue.h"
#include "workspace/texture_origin.h"

namespace texscope {

/// One texture's document and its analysis. It reads the file in the background, and again whenever that changes.
class DocumentModel : public QObject {
    Q_OBJECT

public:
    /// Why what is shown is not what is on disk.
    enum class DiskState : uint8_t { Same, Gone, Incomplete };

    DocumentModel(TextureOrigin origin, ReadOptions options);

    [[nodiscard]] const TextureOrigin& origin() const { return origin_; }
    [[nodiscard]] const QString& path() const { return origin_.path; }
    [[nodiscard]] const ReadOptions& readOptions() const { return options_; }
    /// They apply from the next `read`.
    void setReadOptions(ReadOptions options) { options_ = std::move(options); }

    /// The document that is there stays until the new one is in.
    void read() { startReading(Cause::User); }
    /// For a document that is not read from the file: the result of an encode.
    void setDocument(std::shared_ptr<const Document> document);
    /// Stops reading and watching, and frees the document.
    void release();

    /// Null until the file has been read.
    [[nodiscard]] const std::shared_ptr<const Document>& document() const { return inspection_.document; }
    [[nodiscard]] const Inspection& inspection() const { return inspection_; }
    [[nodiscard]] bool isCubemap() const;
    /// The other files that the document was read from.
    [[nodiscard]] QStringList sideFiles() const;
    /// The file's time when it was read.
    [[nodiscard]] const QDateTime& modified() const { return modified_; }
    [[nodiscard]] DiskState diskState() const { return diskState_; }

    [[nodiscard]] const JobQueue& readingJobs() const { return readingJobs_; }
    [[nodiscard]] const JobQueue& analysisJobs() const { return analysisJobs_; }

signals:
    void documentChanged();
    void analysisChanged();
    void diskStateChanged();
    /// It follows the `documentChanged` that took the document away.
    void readingFailed(const texscope::Failure& failure);

private:
    enum class Cause : uint8_t { User, Disk };

    void startReading(Cause cause);
    void finishReading(Result<Document> document, Cause cause);

    TextureOrigin origin_;
    ReadOptions options_;
    Inspection inspection_;
    QDateTime modified_;
    DiskState diskState_ = DiskState::Same;
    FileWatch watch_;
    JobQueue readingJobs_;
    JobQueue analysisJobs_;
};

} // namespace texscope
