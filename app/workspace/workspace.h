#pragma once

#include "io/document_tables.h"
#include "workspace/block_insight.h"
#include "workspace/encodings.h"
#include "workspace/file_watch.h"
#include "workspace/folder_scan.h"
#include "workspace/target_results.h"

namespace texscope {

/// One open texture: its document, the selected surface, the reference and the targets. All that takes time runs in
/// the background, and a signal says when it is in.
class Workspace : public QObject {
    Q_OBJECT

public:
    /// All that is needed to come back to a texture.
    struct Place {
        QString path;
        QString sourcePath{};
        uint32_t image = 0;
        uint32_t level = 0;
        std::optional<ReadOptions> options{}; ///< Without them, those in use stay, but for the CRN bitstream.
    };

    /// Why what is shown is not what is on disk.
    enum class DiskState : uint8_t { Same, Gone, Incomplete };

    Workspace();

    /// An empty path closes the texture. A plain image is encoded, and is its own source.
    void open(const Place& place);
    void open(const QString& path, const QString& sourcePath = {}) { open(Place{path, sourcePath}); }
    [[nodiscard]] Place place() const { return {path_, sourcePath_, image_, level_, readOptions_}; }
    /// Reads the file and its source again. What is shown stays until that is done, and the selection stays after it.
    void reload();
    /// Reloads with them.
    void setReadOptions(ReadOptions options);
    [[nodiscard]] const ReadOptions& readOptions() const { return readOptions_; }
    /// An empty path goes back to the file's own decode.
    void setSource(const QString& wanted);
    /// A level that the image lacks becomes its smallest.
    void select(uint32_t image, uint32_t level);

    /// Also selects the surface that it names.
    void setFocus(Focus focus);
    [[nodiscard]] const Focus& focus() const { return focus_; }

    void setDisplay(const Display& display);
    template <class Value>
    void change(Value Display::*setting, const Value& value) {
        Display display = display_;
        display.*setting = value;
        setDisplay(display);
    }
    [[nodiscard]] const Display& display() const { return display_; }
    /// The display's, if the file and the mode allow it.
    [[nodiscard]] Spread spread() const;
    [[nodiscard]] bool isCubemap() const;

    /// The files that no output may replace.
    [[nodiscard]] QStringList inputs() const { return QStringList{path_, sourcePath_} + sideFiles(); }
    /// For work on the open file that the user has asked for. Opening another cancels it.
    [[nodiscard]] JobQueue& chores() { return chores_; }

    [[nodiscard]] const QString& path() const { return path_; }
    [[nodiscard]] const QString& sourcePath() const { return sourcePath_; }
    /// Null without one that could be read.
    [[nodiscard]] const Source* source() const { return source_ && *source_ ? &**source_ : nullptr; }
    /// An image of the texture's name beside it.
    [[nodiscard]] const QString& offeredSource() const { return offeredSource_; }
    /// Its document is null until a file has been read.
    [[nodiscard]] const Inspection& file() const { return file_; }
    [[nodiscard]] DiskState diskState() const { return diskState_; }
    [[nodiscard]] uint32_t image() const { return image_; }
    [[nodiscard]] uint32_t level() const { return level_; }
    [[nodiscard]] TargetResults& targets() { return targets_; }
    [[nodiscard]] const TargetResults& targets() const { return targets_; }
    [[nodiscard]] const BlockInsight& insight() const { return insight_; }
    /// Whether the file is a plain image. The document is then the inspected one of the encodings.
    [[nodiscard]] bool isEncoding() const { return isEncoding_; }
    [[nodiscard]] Encodings& encodings() { return encodings_; }
    [[nodiscard]] const Encodings& encodings() const { return encodings_; }
    [[nodiscard]] FolderScan& folder() { return folder_; }

    /// Why there is no picture: the file cannot be read, or the surface cannot be decoded.
    [[nodiscard]] const std::optional<Failure>& failure() const { return failure_; }
    /// Why the source that the user gave is not the reference.
    [[nodiscard]] std::optional<Failure> sourceFailure() const;

    [[nodiscard]] bool isBusy() const;
    /// Whether every tile shows the selected surface, though scores may still be coming.
    [[nodiscard]] bool isDrawn() const;
    [[nodiscard]] JobQueue::Activity activity() const;

signals:
    void aboutToOpen();
    /// Another file is about to be read.
    void opened();
    void documentChanged();
    void focusChanged();
    void displayChanged();
    void analysisChanged();
    void selectionChanged();
    /// The subject, `failure`, `sourceFailure`, `offeredSource` or `diskState` changed.
    void surfaceChanged();
    /// `isBusy` may have changed.
    void activityChanged();

private:
    enum class Cause : uint8_t { User, Disk };

    void read(Cause cause);
    void adopt(Result<Document> document, Cause cause);
    [[nodiscard]] QStringList sideFiles() const;
    void show(std::shared_ptr<const Document> document);
    void followEncodings();
    [[nodiscard]] Company company() const;
    void decodeSelection();
    void showFailure(Failure failure);
    void askInsight();
    void linkFocus();
    [[nodiscard]] std::vector<const JobQueue*> queues() const;

    QString path_;
    QString sourcePath_;
    QString offeredSource_;
    ReadOptions readOptions_;
    Inspection file_;
    DiskState diskState_ = DiskState::Same;
    Focus focus_;
    Display display_;
    std::optional<Result<Source>> source_; ///< Empty without a source, or while it is read.
    uint32_t image_ = 0;
    uint32_t level_ = 0;
    std::optional<Failure> failure_;
    TargetResults targets_;
    bool isEncoding_ = false;
    Encodings encodings_;
    BlockInsight insight_;
    FolderScan folder_;
    FileWatch fileWatch_;
    FileWatch sourceWatch_;

    // One queue for each thing that a new request replaces.
    JobQueue fileJobs_;
    JobQueue sourceJobs_;
    JobQueue surfaceJobs_;
    JobQueue analysisJobs_;
    JobQueue chores_;
};

} // namespace texscope
