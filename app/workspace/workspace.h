#pragma once

#include "io/reports/document_tables.h"
#include "workspace/block_insight.h"
#include "workspace/file_watch.h"
#include "workspace/folder_scan.h"
#include "workspace/tab_state.h"
#include "workspace/target_results.h"

namespace texscope {

/// The texture of the current tab: its document, the selected surface, the reference and the targets. All that takes
/// time runs in the background, and a signal says when it is in.
class Workspace : public QObject {
    Q_OBJECT

public:
    /// Why what is shown is not what is on disk.
    enum class DiskState : uint8_t { Same, Gone, Incomplete };

    Workspace();

    /// An empty path closes the texture. A plain image is encoded, and is its own source.
    void open(TabState state);
    void open(const QString& path, const QStringList& sourcePaths = {}) { open(TabState{.file = {path, sourcePaths}}); }
    /// All that is needed to come back to the texture as it is now.
    [[nodiscard]] TabState state() const;
    /// Reads the file and its source again. What is shown stays until that is done, and the selection stays after it.
    void reload();
    /// Reloads with them.
    void setReadOptions(ReadOptions options);
    [[nodiscard]] const ReadOptions& readOptions() const { return choices_.readOptions; }
    /// None goes back to the file's own decode. One is for the image in view, and several are for each image in turn.
    void setSources(const QStringList& paths);
    /// A level that the image lacks becomes its smallest.
    void select(uint32_t image, uint32_t level);

    /// Also selects the surface that it names.
    void setFocus(Focus focus);
    [[nodiscard]] const Focus& focus() const { return focus_; }

    void setDisplay(const Display& display);
    template <class Value, class Part>
    void change(Value Part::*setting, const Value& value) {
        Display display = display_;
        display.*setting = value;
        setDisplay(display);
    }
    [[nodiscard]] const Display& display() const { return display_; }
    /// The display's, if the file and the mode allow it.
    [[nodiscard]] Spread spread() const;
    [[nodiscard]] bool isCubemap() const;

    /// The files that no output may replace.
    [[nodiscard]] QStringList inputs() const { return QStringList{choices_.path} + choices_.sourcePaths + sideFiles(); }
    /// For work that matters only while this file is shown: opening another cancels it. Writes go to `WriteQueue`.
    [[nodiscard]] JobQueue& chores() { return chores_; }

    [[nodiscard]] const QString& path() const { return choices_.path; }
    [[nodiscard]] const QStringList& sourcePaths() const { return choices_.sourcePaths; }
    /// Of one image. Empty if there is no source.
    [[nodiscard]] QString sourcePath(uint32_t image) const {
        return sourcePaths().value(sourcePaths().size() > 1 ? image : 0);
    }
    /// Null without one that could be read.
    [[nodiscard]] const Source* source() const { return source_ && *source_ ? &**source_ : nullptr; }
    /// The images of the texture's name beside it.
    [[nodiscard]] const QStringList& offeredSources() const { return offeredSources_; }
    /// Its document is null until a file has been read.
    [[nodiscard]] const Inspection& file() const { return file_; }
    [[nodiscard]] DiskState diskState() const { return diskState_; }
    [[nodiscard]] uint32_t image() const { return choices_.image; }
    [[nodiscard]] uint32_t level() const { return choices_.level; }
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
    /// Another file is about to be read.
    void opened();
    void documentChanged();
    void focusChanged();
    void displayChanged();
    void analysisChanged();
    void selectionChanged();
    /// The subject, `failure`, `sourceFailure`, `offeredSources` or `diskState` changed.
    void surfaceChanged();
    /// `isBusy` may have changed.
    void activityChanged();

private:
    enum class Cause : uint8_t { User, Disk };

    void read(Cause cause);
    void readSources();
    void lookForSources();
    void adopt(Result<Document> document, Cause cause);
    [[nodiscard]] QStringList sideFiles() const;
    void show(std::shared_ptr<const Document> document);
    void restoreFocus();
    void followEncodings();
    [[nodiscard]] Company company() const;
    void decodeSelection();
    void showFailure(Failure failure);
    void askInsight();
    void linkFocus();
    [[nodiscard]] std::vector<const JobQueue*> queues() const;

    // What the user has chosen. See `TabState`.
    FileChoices choices_;
    Display display_;

    // What follows from that.
    QStringList offeredSources_;
    Inspection file_;
    QDateTime modified_; ///< The file's time when it was read.
    DiskState diskState_ = DiskState::Same;
    Focus focus_;
    std::optional<Result<Source>> source_; ///< Empty without a source, or while it is read.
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
