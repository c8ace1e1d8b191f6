#include "workspace/target_results.h"

#include "io/wording.h"

#include <algorithm>

namespace texscope {
namespace {

/// Without `gpuFormats` it makes no picture.
TargetResult compute(const Subject& subject, const Recipe& recipe, const ChannelMap& counted,
                     const std::optional<GpuFormats>& gpuFormats, Progress& progress) {
    const auto levels = subject.document->surfacesOf(subject.image);
    const auto comparison = compare(subject.symbols, recipe, subject.reference, progress, counted);
    if (!comparison || !gpuFormats)
        return {figuresOf(recipe, comparison, levels), {}};
    auto picture = pictureOf(*comparison, *gpuFormats, progress);
    if (!picture)
        return {figuresOf(recipe, picture.failure(), levels), {}};
    return {figuresOf(recipe, comparison, levels), std::move(*picture)};
}

} // namespace

TargetResults::TargetResults() {
    for (const Target& target : allTargets())
        results_.push_back({{.recipe = {&target}}, {}});
}

void TargetResults::await(TargetResult& result, Recipe recipe) const {
    result.figures = {.recipe = recipe};
    if (!subject_)
        return;
    result.figures.recipe.options = optionsInEffect(subject_->symbols, *recipe.target, recipe.options);
    if (const auto format = formatFor(subject_->symbols, *recipe.target, recipe.options)) {
        result.figures.format = *format;
    } else {
        result.figures.unavailable = format.failure().message;
        result.picture.reset();
    }
}

void TargetResults::setSubject(std::shared_ptr<const Subject> subject) {
    // Stepping through frames would flicker if the old pictures went before the new ones came.
    const bool keepsPictures = subject && subject_ && subject->document == subject_->document &&
                               extentOf(subject->symbols) == extentOf(subject_->symbols);
    subject_ = std::move(subject);
    for (TargetResult& result : results_) {
        await(result, {result.figures.recipe.target, options_});
        if (!keepsPictures)
            result.picture.reset();
    }
    planRoutes(keepsPictures);
    schedule();
}

void TargetResults::setOptions(const TranscodeOptions& options) {
    options_ = options;
    for (TargetResult& result : results_) {
        const Recipe& recipe = result.figures.recipe;
        if (subject_ && optionsInEffect(subject_->symbols, *recipe.target, options) != recipe.options)
            await(result, {recipe.target, options});
    }
    schedule();
}

void TargetResults::setUse(std::optional<Use> use) {
    if (std::exchange(use_, use) == use)
        return;
    planRoutes(false);
    schedule();
    emit useChanged();
}

void TargetResults::planRoutes(bool keepsPictures) {
    deployment_.reset();
    if (subject_ && use_)
        deployment_ =
            planDeployment(*subject_->document, subject_->image, subject_->symbols, subject_->reference, *use_);
    if (!keepsPictures)
        routes_.clear();
    routes_.resize(deployment() != nullptr ? deployment()->routes.size() : 0);
    for (size_t i = 0; i < routes_.size(); ++i)
        await(routes_[i], deployment()->routes[i].recipe);
}

const TargetResult& TargetResults::of(const Target& target) const {
    return results_[static_cast<size_t>(&target - allTargets().data())];
}

bool TargetResults::isChosen(const Target& target) const {
    return std::ranges::find(chosen_, &target) != chosen_.end();
}

void TargetResults::setChosen(std::vector<const Target*> targets) {
    chosen_ = std::move(targets);
    for (TargetResult& result : results_) {
        if (!isChosen(*result.figures.recipe.target))
            result.picture.reset();
    }
    schedule();
    emit choiceChanged();
}

void TargetResults::setChosen(const Target& target, bool isChosen) {
    std::vector<const Target*> targets = chosen_;
    std::erase(targets, &target);
    if (isChosen)
        targets.push_back(&target);
    setChosen(std::move(targets));
}

void TargetResults::setGpuFormats(GpuFormats formats) {
    gpuFormats_ = std::move(formats);
    for (std::vector<TargetResult>* results : {&results_, &routes_}) {
        for (auto& [figures, picture] : *results) {
            if (picture && picture->isDecodedOnCpu() != needsCpuDecode(*picture->shipped.blocks.format, gpuFormats_))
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

/// What has a tile goes first. Every change of `routes_` ends here, so no job outlives the result that it fills.
void TargetResults::schedule() {
    jobs_.cancelAll();
    for (TargetResult& route : routes_)
        submit(route, true, deployment()->channels);
    for (const Target* target : chosen_)
        submit(results_[static_cast<size_t>(target - allTargets().data())], true, kEveryChannel);
    for (TargetResult& result : results_) {
        if (!isChosen(*result.figures.recipe.target))
            submit(result, false, kEveryChannel);
    }
    emit changed();
}

void TargetResults::submit(TargetResult& result, bool wantsPicture, const ChannelMap& counted) {
    const bool isDone = result.figures.score && (result.picture || !wantsPicture);
    if (!subject_ || isDone || !result.figures.unavailable.empty())
        return;
    jobs_.submit(
        tr("Transcoding to %1").arg(toQt(result.figures.label())),
        [subject = subject_, recipe = result.figures.recipe, counted,
         formats = wantsPicture ? std::optional(gpuFormats_) : std::nullopt](Progress& progress) {
            return compute(*subject, recipe, counted, formats, progress);
        },
        [this, &result](TargetResult computed) {
            result = std::move(computed);
            emit changed();
        });
}

} // namespace texscope
