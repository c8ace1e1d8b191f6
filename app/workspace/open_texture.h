#pragma once

#include "workspace/block_inspector.h"
#include "workspace/document_model.h"
#include "workspace/encodings.h"
#include "workspace/selection.h"
#include "workspace/source_model.h"
#include "workspace/target_results.h"
#include "workspace/view_state.h"

namespace texscope {

/// The model of one texture. It owns a small model for each stage of the work, and hands each one's result to the next:
///
///     DocumentModel ─┐                        ┌─▶ TargetResults    scores and pictures
///     SourceModel   ─┼─▶ PreparedSurface ─────┤
///     Selection     ─┘   (decoded, lined up)  └─▶ BlockInspector   bits, kinds and codebook entries of blocks
///
/// A plain image has no document to read. It is its own source, `Encodings` encodes it, and the selected result stands
/// in as the document.
///
/// Only the texture in view is active. Any other is suspended: it keeps the user's choices and its finished encodes,
/// but no document, source or picture, and it runs no job and watches no file.
class OpenTexture : public QObject {
    Q_OBJECT

public:
    /// It starts suspended. `view` says which results are worth computing, and must outlive it.
    OpenTexture(TextureOrigin origin, ReadOptions readOptions, TargetChoices targetChoices, const ViewState& view);

    void resume();
    void suspend();
    [[nodiscard]] bool isActive() const { return isActive_; }

    /// Reads the file and its source again. What is shown stays until that is done, and the surface stays selected.
    void reload();
    /// Each of these reloads.
    void setReadOptions(ReadOptions options);
    void useCodebooksOf(const QString& path, const std::function<void(const Failure&)>& onFailure);
    /// None goes back to the file's own decode. One is for the image in view, and several are for each image in turn.
    void setSources(const QStringList& paths);

    [[nodiscard]] DocumentModel& file() { return file_; }
    [[nodiscard]] const DocumentModel& file() const { return file_; }
    [[nodiscard]] const SourceModel& sources() const { return sources_; }
    [[nodiscard]] Selection& selection() { return selection_; }
    [[nodiscard]] const Selection& selection() const { return selection_; }
    [[nodiscard]] TargetResults& targets() { return targets_; }
    [[nodiscard]] const TargetResults& targets() const { return targets_; }
    [[nodiscard]] BlockInspector& inspector() { return inspector_; }
    [[nodiscard]] const BlockInspector& inspector() const { return inspector_; }
    [[nodiscard]] Encodings& encodings() { return encodings_; }

    /// Whether the file is a plain image.
    [[nodiscard]] bool isEncoding() const { return isEncoding_; }
    /// The view's, if the file and the mode allow it.
    [[nodiscard]] SurfaceLayout surfaceLayout() const;
    /// The files that no output may replace.
    [[nodiscard]] QStringList inputs() const;
    /// Why there is no picture: the file cannot be read, or the surface cannot be decoded.
    [[nodiscard]] const std::optional<Failure>& failure() const { return failure_; }
    /// Why the source that the user gave is not the reference.
    [[nodiscard]] std::optional<Failure> sourceFailure() const;

    [[nodiscard]] bool isBusy() const;
    /// Whether every tile shows the selected surface, though scores may still be coming.
    [[nodiscard]] bool isDrawn() const;
    [[nodiscard]] JobQueue::Activity activity() const;
    /// Whether a job is still running, even a cancelled one. The destructor would wait for it.
    [[nodiscard]] bool occupiesThread() const;

signals:
    /// Something changed that the tiles or the words around them may show.
    void changed();
    /// `isBusy` may have changed.
    void activityChanged();

private:
    void connectStages();
    void forwardSignals();
    void followDocument();
    void followSource();
    void followEncodings();
    void followView();
    void readSources();
    [[nodiscard]] Siblings siblingsInView() const;
    void prepareSelectedSurface();
    void showFailure(Failure failure);
    void askInspector();
    void completeFocus();
    [[nodiscard]] bool isSelected(const PreparedSurface& surface) const;
    [[nodiscard]] std::vector<const JobQueue*> queues() const;

    const ViewState& view_;
    DocumentModel file_;
    SourceModel sources_;
    Selection selection_;
    TargetResults targets_;
    BlockInspector inspector_;
    Encodings encodings_;

    bool isActive_ = false;
    bool isEncoding_ = false;
    std::optional<Failure> failure_;
    Siblings requestedSiblings_ = Siblings::None;
    JobQueue surfaceJobs_;
    JobQueue codebookJobs_;
};

} // namespace texscope
