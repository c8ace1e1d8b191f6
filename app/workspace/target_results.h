#pragma once

#include "io/target_report.h"
#include "workspace/job_queue.h"

#include <set>

namespace texscope {

/// A surface that is ready to be transcoded and scored.
struct Subject {
    std::shared_ptr<const Document> document;
    uint32_t image = 0;
    SymbolicSurface symbols;
    Reference reference;
};

/// What a tile draws.
struct Picture {
    BlockImage blocks;
    /// What goes to the GPU: `blocks` themselves, or their texels where the driver lacks the format.
    BlockImage uploaded;
    ChannelMap channels;

    [[nodiscard]] bool isDecodedOnCpu() const { return uploaded.format != blocks.format; }
};

struct TargetResult {
    TargetFigures figures;
    /// Kept only for chosen targets. While `figures` are awaited it may still show the previous surface.
    std::optional<Picture> picture;
};

/// Every target of the current surface: scores for all, and pictures for the chosen ones.
class TargetResults : public QObject {
    Q_OBJECT

public:
    TargetResults();

    /// Null leaves nothing to show.
    void setSubject(std::shared_ptr<const Subject> subject);
    [[nodiscard]] const Subject* subject() const { return subject_.get(); }

    /// In the order of `allTargets`.
    [[nodiscard]] const std::vector<TargetResult>& all() const { return results_; }
    [[nodiscard]] const TargetResult& of(const Target& target) const;

    /// In the order of their tiles.
    [[nodiscard]] const std::vector<const Target*>& chosen() const { return chosen_; }
    [[nodiscard]] bool isChosen(const Target& target) const;
    void setChosen(std::vector<const Target*> targets);
    void setChosen(const Target& target, bool isChosen);

    /// The OpenGL formats that can be uploaded as they are.
    void setGpuFormats(std::set<uint32_t> formats);
    void dropGpuFormat(uint32_t format);

    [[nodiscard]] const JobQueue& jobs() const { return jobs_; }

signals:
    void changed();
    void choiceChanged();

private:
    void schedule();
    void submit(const Target& target);
    [[nodiscard]] bool needsWork(const TargetResult& result) const;

    std::shared_ptr<const Subject> subject_;
    std::vector<TargetResult> results_;
    std::vector<const Target*> chosen_;
    std::set<uint32_t> gpuFormats_;
    JobQueue jobs_;
};

} // namespace texscope
