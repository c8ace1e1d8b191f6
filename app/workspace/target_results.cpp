#include "workspace/target_results.h"

#include "io/text/wording.h"

#include <algorithm>

namespace texscope {
namespace {

/// Up to this, SSIM, FLIP and re-encoding are quick enough to come unasked.
constexpr uint64_t kMostTexelsScoredUnasked = 1 << 20;

} // namespace

TargetResults::TargetResults() {
    for (const Target& target : allTargets())
        results_.push_back({{.recipe = {&target}}, {}});
}

void TargetResults::await(TargetResult& result, Recipe recipe) const {
    result = {subject_ ? expectedFigures(subject_->symbols, recipe) : TargetFigures{.recipe = recipe}};
}

void TargetResults::reset(TargetChoices choices) {
    const bool switchesDevices = choices.showsDevices != choices_.showsDevices;
    choices_ = std::move(choices);
    rivals_.clear();
    rivalResults_.clear();
    setSubject(nullptr);
    if (switchesDevices)
        emit showsDevicesChanged();
}

void TargetResults::setSubject(std::shared_ptr<const Subject> subject) {
    const bool keepsRivals = subject && subject_ && subject->level == subject_->level &&
                             subject->company == subject_->company &&
                             subject->reference.chosenUse == subject_->reference.chosenUse;
    for (TargetResult& result : rivalResults_) {
        if (!keepsRivals)
            result = {{.recipe = result.figures.recipe, .title = result.figures.title}};
    }
    subject_ = std::move(subject);
    for (TargetResult& result : results_)
        await(result, {result.figures.recipe.target, choices_.options});
    planRoutes();
    schedule();
}

void TargetResults::setOptions(const TranscodeOptions& options) {
    choices_.options = options;
    for (TargetResult& result : results_) {
        const Recipe& recipe = result.figures.recipe;
        if (subject_ && optionsInEffect(subject_->symbols, *recipe.target, options) != recipe.options)
            await(result, {recipe.target, options});
    }
    schedule();
}

void TargetResults::chooseUse(std::optional<Use> use) {
    if (std::exchange(choices_.use, use) == use)
        return;
    emit useChosen();
    emit changed();
}

void TargetResults::setShowsDevices(bool showsDevices) {
    if (std::exchange(choices_.showsDevices, showsDevices) == showsDevices)
        return;
    planRoutes();
    schedule();
    emit showsDevicesChanged();
}

void TargetResults::setRivals(std::vector<Rival> rivals) {
    if (rivals == rivals_)
        return;
    std::vector<TargetResult> results;
    for (const Rival& rival : rivals) {
        const auto old = static_cast<size_t>(std::ranges::find(rivals_, rival.title, &Rival::title) - rivals_.begin());
        TargetResult& result =
            results.emplace_back(old < rivals_.size() && rival.trial ? rivalResults_[old] : TargetResult());
        if (old == rivals_.size() || !rival.trial || rival.trial != rivals_[old].trial)
            result = {{.recipe = {&ownTargetOf(rival.trial ? rival.trial->document->nativeFormat : nullptr)},
                       .unavailable = rival.failure,
                       .title = rival.title.toStdString()},
                      std::move(result.picture),
                      std::move(result.companions)};
    }
    rivals_ = std::move(rivals);
    rivalResults_ = std::move(results);
    schedule();
}

void TargetResults::planRoutes() {
    deployment_.reset();
    if (subject_ && choices_.showsDevices)
        deployment_ = planDeployment(*subject_->document, subject_->image, subject_->symbols, subject_->reference,
                                     subject_->reference.use());
    routes_.resize(deployment() != nullptr ? deployment()->routes.size() : 0);
    for (size_t i = 0; i < routes_.size(); ++i)
        await(routes_[i], deployment()->routes[i].recipe);
}

std::vector<RouteFigures> TargetResults::routeFigures() const {
    std::vector<RouteFigures> figures;
    figures.reserve(routes_.size());
    for (size_t i = 0; i < routes_.size(); ++i)
        figures.push_back({deployment()->routes[i], routes_[i].figures});
    return figures;
}

const TargetResult& TargetResults::of(const Target& target) const {
    return results_[static_cast<size_t>(&target - allTargets().data())];
}

bool TargetResults::isChosen(const Target& target) const {
    return std::ranges::find(choices_.chosen, &target) != choices_.chosen.end();
}

void TargetResults::takeChosen(std::vector<const Target*> targets) {
    choices_.chosen = std::move(targets);
    for (TargetResult& result : results_) {
        if (!isChosen(*result.figures.recipe.target))
            result = {result.figures};
    }
    schedule();
}

void TargetResults::chooseFor(FileKind kind, std::vector<const Target*> targets) {
    choices_.chosenFor = kind;
    takeChosen(std::move(targets));
}

void TargetResults::setChosen(std::vector<const Target*> targets) {
    takeChosen(std::move(targets));
    emit choiceChanged();
}

void TargetResults::setChosen(const Target& target, bool isChosen) {
    std::vector<const Target*> targets = choices_.chosen;
    std::erase(targets, &target);
    if (isChosen)
        targets.push_back(&target);
    setChosen(std::move(targets));
}

void TargetResults::setGpuFormats(GpuFormats formats) {
    gpuFormats_ = std::move(formats);
    for (std::vector<TargetResult>* results : {&results_, &routes_, &rivalResults_}) {
        for (TargetResult& result : *results) {
            if (auto& picture = result.picture;
                picture && picture->isDecodedOnCpu() != needsCpuDecode(*picture->shipped.blocks.format, gpuFormats_))
                picture.reset();
        }
    }
    schedule();
}

void TargetResults::dropGpuFormat(uint32_t format) {
    GpuFormats formats = gpuFormats_;
    if (formats.erase(format) != 0)
        setGpuFormats(std::move(formats));
}

void TargetResults::setMeasures(ViewMode mode, bool scoresEverything) {
    const ViewMode mapMode = mode >= ViewMode::BlockPsnr && mode <= ViewMode::Flip ? mode : ViewMode::Plain;
    if (mapMode == mapMode_ && scoresEverything == scoresEverything_)
        return;
    mapMode_ = mapMode;
    scoresEverything_ = scoresEverything;
    schedule();
}

std::vector<const TargetResult*> TargetResults::tiles() const {
    std::vector<const TargetResult*> shown;
    for (const TargetResult& result : rivals_.empty() ? routes_ : rivalResults_)
        shown.push_back(&result);
    for (const Target* target : shown.empty() ? choices_.chosen : std::vector<const Target*>())
        shown.push_back(&of(*target));
    return shown;
}

bool TargetResults::areTilesDone() const {
    return !subject_ || std::ranges::all_of(tiles(), [this](const TargetResult* result) {
        const TargetFigures& figures = result->figures;
        const bool awaitsMap = figures.score && mapMode_ != ViewMode::Plain && result->mapped != mapMode_;
        return !figures.unavailable.empty() || (figures.isDone() && !awaitsMap);
    });
}

/// Every change of `routes_` or `rivalResults_` ends here, so no job outlives the result that it fills.
void TargetResults::schedule() {
    jobs_.cancelAll();
    startNext();
    emit changed();
}

/// What is seen goes first.
void TargetResults::startNext() {
    const std::vector<const TargetResult*> shown = tiles();
    const auto forTiles = [&](auto start) {
        return std::ranges::any_of(shown, [&](const TargetResult* result) {
            return (this->*start)(const_cast<TargetResult&>(*result), true);
        });
    };
    const auto forAll = [&](auto start) {
        return std::ranges::any_of(results_, [&](TargetResult& result) { return (this->*start)(result, false); });
    };
    if (!subject_ || forTiles(&TargetResults::startScoring) ||
        (mapMode_ != ViewMode::Plain && forTiles(&TargetResults::startAppraisal)))
        return;
    // While rivals are made, the formats would take the cores from the encoders.
    if ((std::ranges::any_of(rivals_, &Rival::isOutdated) || !forAll(&TargetResults::startScoring)) &&
        !forTiles(&TargetResults::startAppraisal) && scoresEverything_)
        forAll(&TargetResults::startAppraisal);
}

auto TargetResults::storeIn(TargetResult& result) {
    return [this, &result](TargetResult computed) {
        result = std::move(computed);
        startNext();
        emit changed();
    };
}

bool TargetResults::startScoring(TargetResult& result, bool hasTile) {
    if (!result.figures.unavailable.empty() || (result.figures.isDone() && (result.picture || !hasTile)))
        return false;
    if (!result.figures.title.empty())
        return startScoringRival(result);
    if (result.figures.isReencoded && !hasTile && !scoresEverything_ &&
        extentOf(subject_->symbols).area() > kMostTexelsScoredUnasked)
        return false;
    jobs_.submit(
        tr("Transcoding to %1").arg(toQt(result.figures.label())),
        [subject = subject_, recipe = result.figures.recipe,
         counted = hasTile && deployment() != nullptr ? std::optional(deployment()->channels) : std::nullopt,
         formats = hasTile ? std::optional(gpuFormats_) : std::nullopt](Progress& progress) {
            return transcodeAndScore(*subject, recipe, counted, formats, progress);
        },
        storeIn(result));
    return true;
}

bool TargetResults::startScoringRival(TargetResult& result) {
    const std::shared_ptr<const Trial>& trial = rivals_[static_cast<size_t>(&result - rivalResults_.data())].trial;
    if (trial)
        jobs_.submit(
            tr("Scoring %1").arg(toQt(result.figures.title)),
            [document = trial->document, beside = subject_, figures = result.figures, formats = gpuFormats_](
                Progress& progress) { return scoreRival(document, *beside, figures, formats, progress); },
            storeIn(result));
    return trial != nullptr;
}

bool TargetResults::startAppraisal(TargetResult& result, bool hasTile) {
    const bool isPerceptual =
        scoresEverything_ || (hasTile && extentOf(subject_->symbols).area() <= kMostTexelsScoredUnasked);
    const Measures wanted{isPerceptual, isPerceptual, subject_->reference.isNormalMap, hasTile};
    const ViewMode mode = hasTile ? mapMode_ : ViewMode::Plain;
    if (!result.figures.score ||
        (covers(result.measured, wanted) && (mode == ViewMode::Plain || result.mapped == mode)))
        return false;
    jobs_.submit(
        tr("Measuring %1").arg(toQt(result.figures.label())),
        [result, subject = result.subject ? result.subject : subject_, wanted, mode](Progress& progress) {
            return withAppraisal(result, *subject, wanted, mode, progress);
        },
        storeIn(result));
    return true;
}

} // namespace texscope
