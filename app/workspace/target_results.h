#pragma once

#include "container/payload.h"
#include "io/route_report.h"
#include "workspace/job_queue.h"
#include "workspace/picture.h"

namespace texscope {

/// A surface that is ready to be transcoded and scored.
struct Subject {
    std::shared_ptr<const Document> document;
    uint32_t image = 0;
    SymbolicSurface symbols;
    Reference reference;
    std::optional<Damage> damage;
    /// A texel for each block, whose red is its `BlockState`. Set only with `damage`.
    std::optional<BlockImage> marks;
};

struct TargetResult {
    TargetFigures figures;
    /// Kept only where there is a tile. While `figures` are awaited it may still show the previous surface.
    std::optional<Picture> picture;
};

/// Every target of the current surface, and the routes of one use: scores for all, and pictures for those with a tile.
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

    /// They apply to the targets. A route has its own.
    [[nodiscard]] const TranscodeOptions& options() const { return options_; }
    void setOptions(const TranscodeOptions& options);

    /// With a use, the tiles show its routes in place of the chosen targets.
    [[nodiscard]] std::optional<Use> use() const { return use_; }
    void setUse(std::optional<Use> use);
    /// Null without a use or a subject, or if `deploymentFailure` says why there is none.
    [[nodiscard]] const Deployment* deployment() const {
        return deployment_ && *deployment_ ? &**deployment_ : nullptr;
    }
    [[nodiscard]] const Failure* deploymentFailure() const {
        return deployment_ && !*deployment_ ? &deployment_->failure() : nullptr;
    }
    /// One for each of the deployment's routes.
    [[nodiscard]] const std::vector<TargetResult>& routes() const { return routes_; }

    void setGpuFormats(GpuFormats formats);
    void dropGpuFormat(uint32_t format);

    [[nodiscard]] const JobQueue& jobs() const { return jobs_; }

signals:
    void changed();
    void choiceChanged();
    void useChanged();

private:
    /// Forgets the figures, but not the picture.
    void await(TargetResult& result, Recipe recipe) const;
    void planRoutes(bool keepsPictures);
    void schedule();
    void submit(TargetResult& result, bool wantsPicture, const ChannelMap& counted);

    std::shared_ptr<const Subject> subject_;
    std::vector<TargetResult> results_;
    std::vector<const Target*> chosen_;
    TranscodeOptions options_;
    std::optional<Use> use_;
    std::optional<Result<Deployment>> deployment_;
    std::vector<TargetResult> routes_;
    GpuFormats gpuFormats_;
    JobQueue jobs_;
};

} // namespace texscope
