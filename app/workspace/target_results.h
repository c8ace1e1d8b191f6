#pragma once

#include "io/reports/route_report.h"
#include "workspace/job_queue.h"
#include "workspace/target_choices.h"
#include "workspace/target_work.h"

namespace texscope {

/// The scores of one surface in every target, and the pictures of those that have tiles.
///
/// The tiles show one of three lists: the encodes of a plain image if there are any, or else the route of each kind of
/// device if those are asked for, or else the chosen targets.
///
/// There is no list of pending jobs. One job runs at a time, and when it ends or anything changes, `startNext` looks
/// for the most urgent thing that a result still lacks. So a change needs only to forget what it makes wrong.
class TargetResults : public QObject {
    Q_OBJECT

public:
    explicit TargetResults(TargetChoices choices);

    [[nodiscard]] const TargetChoices& choices() const { return choices_; }

    /// Null frees every result, and leaves nothing to show.
    void setSurface(std::shared_ptr<const PreparedSurface> surface);
    [[nodiscard]] const PreparedSurface* surface() const { return surface_.get(); }
    [[nodiscard]] const std::shared_ptr<const PreparedSurface>& sharedSurface() const { return surface_; }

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

    /// They apply to the targets. A route takes only high quality and deblocking from them.
    [[nodiscard]] const TranscodeOptions& options() const { return choices_.options; }
    void setOptions(const TranscodeOptions& options);

    /// The user's choice, which the next surface is to be prepared with. Without one, the use is inferred.
    [[nodiscard]] std::optional<Use> chosenUse() const { return choices_.use; }
    void chooseUse(std::optional<Use> use);

    [[nodiscard]] bool showsDevices() const { return choices_.showsDevices; }
    void setShowsDevices(bool showsDevices);
    /// Null unless the devices are shown and there is a surface, or if `deploymentFailure` says why there is none.
    [[nodiscard]] const Deployment* deployment() const {
        return deployment_ && *deployment_ ? &**deployment_ : nullptr;
    }
    [[nodiscard]] const Failure* deploymentFailure() const {
        return deployment_ && !*deployment_ ? &deployment_->failure() : nullptr;
    }
    /// One for each of the deployment's routes.
    [[nodiscard]] const std::vector<TargetResult>& routes() const { return routeResults_; }
    [[nodiscard]] std::vector<RouteFigures> routeFigures() const;

    void setEncodes(std::vector<ComparedEncode> encodes);
    [[nodiscard]] const std::vector<ComparedEncode>& encodes() const { return encodes_; }

    /// The results that have tiles, in their order.
    [[nodiscard]] std::vector<const TargetResult*> tiles() const;
    [[nodiscard]] bool areTilesDone() const;

    /// Tiles get the map of `mode`, if it has one.
    void setMeasures(ViewMode mode, bool scoresEverything);
    /// Pictures in any other format are decoded on the CPU.
    void setGpuFormats(const GpuFormats& formats);

    [[nodiscard]] const JobQueue& jobs() const { return jobs_; }

signals:
    void changed();
    /// The user has chosen other tiles.
    void tilesChosen();
    void useChosen();
    /// The file's own decode changes with this option, so the surface must be prepared again.
    void deblockingChosen();
    void showsDevicesChanged();

private:
    /// Only a result with a tile keeps its picture and gets maps.
    enum class HasTile : bool { No, Yes };

    /// A result that has only the figures that are known before anything is transcoded.
    [[nodiscard]] TargetResult pendingResult(const Recipe& recipe) const;
    void planRoutes();
    void takeChosen(std::vector<const Target*> targets);
    [[nodiscard]] std::vector<TargetResult*> resultsWithTiles();
    [[nodiscard]] bool isSmallSurface() const;
    void restart();
    void startNext();
    /// Each of these starts at most one job, and returns whether it did.
    bool scoreOneOf(const std::vector<TargetResult*>& results, HasTile hasTile);
    bool appraiseOneOf(const std::vector<TargetResult*>& results, HasTile hasTile);
    bool startScoring(TargetResult& result, HasTile hasTile);
    bool startScoringEncode(TargetResult& result);
    bool startAppraisal(TargetResult& result, HasTile hasTile);
    [[nodiscard]] std::function<void(TargetResult)> storeIn(TargetResult& result);

    TargetChoices choices_;
    std::shared_ptr<const PreparedSurface> surface_;
    std::vector<TargetResult> results_;
    std::optional<Result<Deployment>> deployment_;
    std::vector<TargetResult> routeResults_;
    std::vector<ComparedEncode> encodes_;
    std::vector<TargetResult> encodeResults_; ///< One for each of `encodes_`.
    GpuFormats gpuFormats_;
    ViewMode mapMode_ = ViewMode::Plain;
    bool scoresEverything_ = false;
    JobQueue jobs_;
};

} // namespace texscope
