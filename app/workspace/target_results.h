#pragma once

#include "io/reports/route_report.h"
#include "workspace/job_queue.h"
#include "workspace/target_choices.h"
#include "workspace/target_work.h"

namespace texscope {

/// Every target of the current surface, and the routes of one use: scores for all, and pictures for those with a tile.
class TargetResults : public QObject {
    Q_OBJECT

public:
    TargetResults();

    [[nodiscard]] const TargetChoices& choices() const { return choices_; }
    /// Drops the subject and every result, and goes on with another tab's choices.
    void reset(TargetChoices choices);

    /// Null leaves nothing to show.
    void setSubject(std::shared_ptr<const Subject> subject);
    [[nodiscard]] const Subject* subject() const { return subject_.get(); }
    [[nodiscard]] const std::shared_ptr<const Subject>& sharedSubject() const { return subject_; }

    /// In the order of `allTargets`.
    [[nodiscard]] const std::vector<TargetResult>& all() const { return results_; }
    [[nodiscard]] const TargetResult& of(const Target& target) const;

    /// In the order of their tiles.
    [[nodiscard]] const std::vector<const Target*>& chosen() const { return choices_.chosen; }
    [[nodiscard]] bool isChosen(const Target& target) const;
    void setChosen(std::vector<const Target*> targets);
    void setChosen(const Target& target, bool isChosen);
    /// For a choice that follows from the file, and is not the user's.
    void chooseFor(FileKind kind, std::vector<const Target*> targets);

    /// They apply to the targets. A route has its own.
    [[nodiscard]] const TranscodeOptions& options() const { return choices_.options; }
    void setOptions(const TranscodeOptions& options);

    /// The user's choice, which the next subject is to be prepared with. Empty has the use inferred.
    [[nodiscard]] std::optional<Use> chosenUse() const { return choices_.use; }
    void chooseUse(std::optional<Use> use);

    /// The tiles then show the routes of the subject's use in place of the chosen targets.
    [[nodiscard]] bool showsDevices() const { return choices_.showsDevices; }
    void setShowsDevices(bool showsDevices);
    /// Null without those or a subject, or if `deploymentFailure` says why there is none.
    [[nodiscard]] const Deployment* deployment() const {
        return deployment_ && *deployment_ ? &**deployment_ : nullptr;
    }
    [[nodiscard]] const Failure* deploymentFailure() const {
        return deployment_ && !*deployment_ ? &deployment_->failure() : nullptr;
    }
    /// One for each of the deployment's routes.
    [[nodiscard]] const std::vector<TargetResult>& routes() const { return routes_; }
    [[nodiscard]] std::vector<RouteFigures> routeFigures() const;

    /// With rivals, the tiles show those in place of targets and routes.
    void setRivals(std::vector<Rival> rivals);
    [[nodiscard]] const std::vector<Rival>& rivals() const { return rivals_; }

    /// The results that have tiles, in their order.
    [[nodiscard]] std::vector<const TargetResult*> tiles() const;
    [[nodiscard]] bool areTilesDone() const;

    /// Tiles get the map of `mode`, if it has one.
    void setMeasures(ViewMode mode, bool scoresEverything);

    void setGpuFormats(GpuFormats formats);
    void dropGpuFormat(uint32_t format);

    [[nodiscard]] const JobQueue& jobs() const { return jobs_; }

signals:
    void changed();
    /// The user has chosen other tiles.
    void choiceChanged();
    void useChosen();
    void showsDevicesChanged();

private:
    /// Forgets the figures and the pictures.
    void await(TargetResult& result, Recipe recipe) const;
    void planRoutes();
    void takeChosen(std::vector<const Target*> targets);
    void schedule();
    void startNext();
    /// Each returns whether there was anything to start.
    bool startScoring(TargetResult& result, bool hasTile);
    bool startScoringRival(TargetResult& result);
    bool startAppraisal(TargetResult& result, bool hasTile);
    [[nodiscard]] auto storeIn(TargetResult& result);

    TargetChoices choices_;
    std::shared_ptr<const Subject> subject_;
    std::vector<TargetResult> results_;
    std::optional<Result<Deployment>> deployment_;
    std::vector<TargetResult> routes_;
    std::vector<Rival> rivals_;
    std::vector<TargetResult> rivalResults_;
    GpuFormats gpuFormats_;
    ViewMode mapMode_ = ViewMode::Plain;
    bool scoresEverything_ = false;
    JobQueue jobs_;
};

} // namespace texscope
