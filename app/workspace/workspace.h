#pragma once

#include "io/document_tables.h"
#include "workspace/focus.h"
#include "workspace/target_results.h"

namespace texscope {

/// One open texture: its document, the selected surface, the reference and the targets. All that takes time runs in
/// the background, and a signal says when it is in.
class Workspace : public QObject {
    Q_OBJECT

public:
    Workspace();

    /// `sourcePath` may be empty. The previous texture's source is forgotten.
    void open(const QString& path, const QString& sourcePath = {});
    /// Reads the file and its source again. What is shown stays until that is done, and the selection stays after it.
    void reload();
    /// Reloads with them. Opening another file forgets only the CRN bitstream.
    void setReadOptions(ReadOptions options);
    [[nodiscard]] const ReadOptions& readOptions() const { return readOptions_; }
    /// An empty path goes back to the file's own decode.
    void setSource(const QString& path);
    /// A level that the image lacks becomes its smallest.
    void select(uint32_t image, uint32_t level);

    /// Also selects the surface that it names.
    void setFocus(Focus focus);
    [[nodiscard]] const Focus& focus() const { return focus_; }

    /// The files that no output may replace.
    [[nodiscard]] QStringList inputs() const { return {path_, sourcePath_}; }
    /// For work on the open file that the user has asked for. Opening another cancels it.
    [[nodiscard]] JobQueue& chores() { return chores_; }

    [[nodiscard]] const QString& path() const { return path_; }
    [[nodiscard]] const QString& sourcePath() const { return sourcePath_; }
    /// Its document is null until a file has been read.
    [[nodiscard]] const Inspection& file() const { return file_; }
    [[nodiscard]] uint32_t image() const { return image_; }
    [[nodiscard]] uint32_t level() const { return level_; }
    [[nodiscard]] TargetResults& targets() { return targets_; }
    [[nodiscard]] const TargetResults& targets() const { return targets_; }

    /// Why there is no picture: the file cannot be read, or the surface cannot be decoded.
    [[nodiscard]] const std::optional<Failure>& failure() const { return failure_; }
    /// Why the source that the user gave is not the reference.
    [[nodiscard]] const std::optional<Failure>& sourceFailure() const { return sourceFailure_; }

    [[nodiscard]] bool isBusy() const;
    [[nodiscard]] JobQueue::Activity activity() const;

signals:
    /// Another file is about to be read.
    void opened();
    void documentChanged();
    void focusChanged();
    void analysisChanged();
    void selectionChanged();
    /// The subject, `failure` or `sourceFailure` changed.
    void surfaceChanged();
    /// `isBusy` may have changed.
    void activityChanged();

private:
    void read();
    void adopt(Result<Document> document);
    void decodeSelection();
    void showFailure(Failure failure);
    [[nodiscard]] std::array<const JobQueue*, 6> queues() const;

    QString path_;
    QString sourcePath_;
    ReadOptions readOptions_;
    Inspection file_;
    Focus focus_;
    std::optional<Result<std::shared_ptr<const Image>>> source_; ///< Empty without a source, or while it is read.
    uint32_t image_ = 0;
    uint32_t level_ = 0;
    std::optional<Failure> failure_;
    std::optional<Failure> sourceFailure_;
    TargetResults targets_;
    // One queue for each thing that a new request replaces.
    JobQueue fileJobs_;
    JobQueue sourceJobs_;
    JobQueue surfaceJobs_;
    JobQueue analysisJobs_;
    JobQueue chores_;
};

} // namespace texscope
