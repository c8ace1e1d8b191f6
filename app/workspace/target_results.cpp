#include "workspace/target_results.h"

#include "io/text/wording.h"

#include <algorithm>

namespace texscope {
namespace {

/// SSIM, FLIP and re-encoding cost far more than a transcode. Above this size they wait until the user asks for them,
/// so that stepping through large surfaces does not keep every core busy.
constexpr uint64_t kMostTexelsOfSmallSurface = 1 << 20;

std::vector<TargetResult*> pointersTo(std::vector<TargetResult>& results) {
    std::vector<TargetResult*> pointers;
    pointers.reserve(results.size());
    for (TargetResult& result : results)
        pointers.push_back(&result);
    return pointers;
}

size_t indexOfTarget(const Target& target) {
    return static_cast<size_t>(&target - allTargets().data());
}

TargetResult pendingResultOf(const ComparedEncode& encode) {
    const BlockFormat* format = encode.trial ? encode.trial->document->nativeFormat : nullptr;
    return {.figures = {
                .recipe = {&ownTargetOf(format)}, .unavailable = encode.failure, .title = encode.title.toStdString()}};
}

} // namespace

TargetResults::TargetResults(TargetChoices choices) : choices_(std::move(choices)) {
    for (const Target& target : allTargets())
        results_.push_back(pendingResult({&target, choices_.options}));
}

TargetResult TargetResults::pendingResult(const Recipe& recipe) const {
    return {.figures = surface_ ? expectedFigures(surface_->symbols, recipe) : TargetFigures{.recipe = recipe}};
}

void TargetResults::setSurface(std::shared_ptr<const PreparedSurface> surface) {
    // Each encode is scored from its own file, so it does not matter which of them the new surface is from.
    const bool keepsEncodeResults = surface && surface_ && surface->level == surface_->level &&
                                    surface->requestedSiblings == surface_->requestedSiblings &&
                                    surface->reference.chosenUse == surface_->reference.chosenUse;
    if (!keepsEncodeResults) {
        for (TargetResult& result : encodeResults_)
            result = {.figures = {.recipe = result.figures.recipe, .title = result.figures.title}};
    }
    surface_ = std::move(surface);
    for (TargetResult& result : results_)
        result = pendingResult({result.figures.recipe.target, choices_.options});
    planRoutes();
    restart();
}

void TargetResults::setOptions(const TranscodeOptions& options) {
    const TranscodeOptions earlier = std::exchange(choices_.options, options);
    for (TargetResult& result : results_) {
        const Recipe& recipe = result.figures.recipe;
        if (surface_ && optionsInEffect(surface_->symbols, *recipe.target, options) != recipe.options)
            result = pendingResult({recipe.target, options});
    }
    if (options.highQuality != earlier.highQuality || options.deblocking != earlier.deblocking)
        planRoutes();
    restart();
    if (options.deblocking != earlier.deblocking)
        emit deblockingChosen();
}

void TargetResults::chooseUse(std::optional<Use> use) {
    if (choices_.use == use)
        return;
    choices_.use = use;
    emit useChosen();
    emit changed();
}

void TargetResults::setShowsDevices(bool showsDevices) {
    if (choices_.showsDevices == showsDevices)
        return;
    choices_.showsDevices = showsDevices;
    planRoutes();
    restart();
    emit showsDevicesChanged();
}

void TargetResults::setEncodes(std::vector<ComparedEncode> encodes) {
    if (encodes == encodes_)
        return;
    std::vector<TargetResult> results;
    for (const ComparedEncode& encode : encodes) {
        TargetResult& result = results.emplace_back(pendingResultOf(encode));
        const auto earlier = std::ranges::find(encodes_, encode.title, &ComparedEncode::title);
        if (earlier == encodes_.end() || !encode.trial)
            continue;
        const TargetResult& earlierResult = encodeResults_[earlier - encodes_.begin()];
        if (earlier->trial == encode.trial) {
            result = earlierResult;
        } else {
            // The earlier picture stays until the new one is scored, so that a tile does not blink as a slider moves.
            result.picture = earlierResult.picture;
            result.siblings = earlierResult.siblings;
        }
    }
    encodes_ = std::move(encodes);
    encodeResults_ = std::move(results);
    restart();
}

void TargetResults::planRoutes() {
    deployment_.reset();
    routeResults_.clear();
    if (!surface_ || !choices_.showsDevices)
        return;
    deployment_ = planDeployment(*surface_->document, surface_->image, surface_->symbols, surface_->reference,
                                 surface_->reference.use(), choices_.options);
    if (deployment() == nullptr)
        return;
    for (const Route& route : deployment()->routes)
        routeResults_.push_back(pendingResult(route.recipe));
}

std::vector<RouteFigures> TargetResults::routeFigures() const {
    std::vector<RouteFigures> figures;
    figures.reserve(routeResults_.size());
    for (size_t i = 0; i < routeResults_.size(); ++i)
        figures.push_back({deployment()->routes[i], routeResults_[i].figures});
    return figures;
}

const TargetResult& TargetResults::of(const Target& target) const {
    return results_[indexOfTarget(target)];
}

bool TargetResults::isChosen(const Target& target) const {
    return std::ranges::find(choices_.chosen, &target) != choices_.chosen.end();
}

void TargetResults::takeChosen(std::vector<const Target*> targets) {
    choices_.chosen = std::move(targets);
    for (TargetResult& result : results_) {
        if (!isChosen(*result.figures.recipe.target))
            result = {.figures = result.figures};
    }
    restart();
}

void TargetResults::chooseFor(FileKind kind, std::vector<const Target*> targets) {
    choices_.chosenFor = kind;
    takeChosen(std::move(targets));
}

void TargetResults::setChosen(std::vector<const Target*> targets) {
    takeChosen(std::move(targets));
    emit tilesChosen();
}

void TargetResults::setChosen(const Target& target, bool isChosen) {
    std::vector<const Target*> targets = choices_.chosen;
    std::erase(targets, &target);
    if (isChosen)
        targets.push_back(&target);
    setChosen(std::move(targets));
}

void TargetResults::setGpuFormats(const GpuFormats& formats) {
    if (formats == gpuFormats_)
        return;
    gpuFormats_ = formats;
    for (std::vector<TargetResult>* results : {&results_, &routeResults_, &encodeResults_}) {
        for (TargetResult& result : *results) {
            std::optional<Picture>& picture = result.picture;
            if (picture && picture->isDecodedOnCpu() != needsCpuDecode(*picture->transcoded.blocks.format, formats))
                picture.reset();
        }
    }
    restart();
}

void TargetResults::setMeasures(ViewMode mode, bool scoresEverything) {
    const ViewMode mapMode = isQualityMap(mode) ? mode : ViewMode::Plain;
    if (mapMode == mapMode_ && scoresEverything == scoresEverything_)
        return;
    mapMode_ = mapMode;
    scoresEverything_ = scoresEverything;
    restart();
}

std::vector<TargetResult*> TargetResults::resultsWithTiles() {
    if (!encodeResults_.empty())
        return pointersTo(encodeResults_);
    if (!routeResults_.empty())
        return pointersTo(routeResults_);
    std::vector<TargetResult*> results;
    results.reserve(choices_.chosen.size());
    for (const Target* target : choices_.chosen)
        results.push_back(&results_[indexOfTarget(*target)]);
    return results;
}

std::vector<const TargetResult*> TargetResults::tiles() const {
    // Listing them changes nothing.
    const std::vector<TargetResult*> results = const_cast<TargetResults*>(this)->resultsWithTiles();
    return {results.begin(), results.end()};
}

bool TargetResults::areTilesDone() const {
    return !surface_ || std::ranges::all_of(tiles(), [this](const TargetResult* result) {
        const TargetFigures& figures = result->figures;
        const bool awaitsMap = figures.score && mapMode_ != ViewMode::Plain && result->mapMode != mapMode_;
        return !figures.unavailable.empty() || (figures.isDone() && !awaitsMap);
    });
}

bool TargetResults::isSmallSurface() const {
    return extentOf(surface_->symbols).area() <= kMostTexelsOfSmallSurface;
}

/// Every change of a list of results ends here, so no job outlives the result that it fills.
void TargetResults::restart() {
    jobs_.cancelAll();
    startNext();
    emit changed();
}

/// What is on the screen goes first.
void TargetResults::startNext() {
    if (!surface_)
        return;
    if (scoreOneOf(resultsWithTiles(), HasTile::Yes))
        return;
    if (mapMode_ != ViewMode::Plain && appraiseOneOf(resultsWithTiles(), HasTile::Yes))
        return;
    // While encodes are made, the table of formats would take the cores from the encoders.
    const bool isEncoding = std::ranges::any_of(encodes_, &ComparedEncode::isOutdated);
    if (!isEncoding && scoreOneOf(pointersTo(results_), HasTile::No))
        return;
    if (appraiseOneOf(resultsWithTiles(), HasTile::Yes))
        return;
    if (scoresEverything_)
        appraiseOneOf(pointersTo(results_), HasTile::No);
}

bool TargetResults::scoreOneOf(const std::vector<TargetResult*>& results, HasTile hasTile) {
    for (TargetResult* result : results) {
        if (startScoring(*result, hasTile))
            return true;
    }
    return false;
}

bool TargetResults::appraiseOneOf(const std::vector<TargetResult*>& results, HasTile hasTile) {
    for (TargetResult* result : results) {
        if (startAppraisal(*result, hasTile))
            return true;
    }
    return false;
}

std::function<void(TargetResult)> TargetResults::storeIn(TargetResult& result) {
    return [this, &result](TargetResult computed) {
        result = std::move(computed);
        startNext();
        emit changed();
    };
}

bool TargetResults::startScoring(TargetResult& result, HasTile hasTile) {
    const TargetFigures& figures = result.figures;
    const bool needsPicture = hasTile == HasTile::Yes;
    if (!figures.unavailable.empty() || (figures.isDone() && (result.picture || !needsPicture)))
        return false;
    if (result.isOfEncode())
        return startScoringEncode(result);
    if (figures.isReencoded && !needsPicture && !scoresEverything_ && !isSmallSurface())
        return false;

    std::optional<GpuFormats> gpuFormats;
    std::optional<ChannelMap> counted;
    if (needsPicture)
        gpuFormats = gpuFormats_;
    if (needsPicture && deployment() != nullptr)
        counted = deployment()->channels;
    jobs_.submit(
        tr("Transcoding to %1").arg(toQt(figures.label())),
        [surface = surface_, recipe = figures.recipe, counted, gpuFormats](Progress& progress) {
            return transcodeAndScore(*surface, recipe, counted, gpuFormats, progress);
        },
        storeIn(result));
    return true;
}

bool TargetResults::startScoringEncode(TargetResult& result) {
    const std::shared_ptr<const Trial>& trial = encodes_[&result - encodeResults_.data()].trial;
    if (!trial)
        return false;
    jobs_.submit(
        tr("Scoring %1").arg(toQt(result.figures.title)),
        [document = trial->document, inspected = surface_, figures = result.figures, formats = gpuFormats_](
            Progress& progress) { return scoreEncode(document, *inspected, figures, formats, progress); },
        storeIn(result));
    return true;
}

bool TargetResults::startAppraisal(TargetResult& result, HasTile hasTile) {
    const bool isShown = hasTile == HasTile::Yes;
    const bool wantsPerceptual = scoresEverything_ || (isShown && isSmallSurface());
    const Measures wanted{
        .ssim = wantsPerceptual, .flip = wantsPerceptual, .angle = surface_->reference.isNormalMap, .survey = isShown};
    const ViewMode mode = isShown ? mapMode_ : ViewMode::Plain;
    const bool hasMap = mode == ViewMode::Plain || result.mapMode == mode;
    if (!result.figures.score || (covers(result.measured, wanted) && hasMap))
        return false;
    jobs_.submit(
        tr("Measuring %1").arg(toQt(result.figures.label())),
        [result, surface = result.ownSurface ? result.ownSurface : surface_, wanted, mode](Progress& progress) {
            return withAppraisal(result, *surface, wanted, mode, progress);
        },
        storeIn(result));
    return true;
}

} // namespace texscope
