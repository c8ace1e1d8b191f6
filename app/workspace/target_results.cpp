#include "workspace/target_results.h"

#include "blocks/decode.h"
#include "blocks/uncompressed.h"
#include "io/wording.h"

#include <algorithm>

namespace texscope {
namespace {

size_t indexOf(const Target& target) {
    return static_cast<size_t>(&target - allTargets().data());
}

TargetResult compute(const Subject& subject, const Target& target, bool wantsPicture,
                     const std::set<uint32_t>& gpuFormats, Progress& progress) {
    const auto levels = subject.document->surfacesOf(subject.image);
    const auto comparison = compare(subject.symbols, target, subject.reference, progress);
    TargetResult result{figuresOf(target, comparison, levels), {}};
    if (!comparison || !wantsPicture)
        return result;
    Picture picture{comparison->blocks, comparison->blocks, comparison->channels};
    if (picture.blocks.format != &kRgba32Format && !gpuFormats.contains(picture.blocks.format->glFormat)) {
        auto texels = decodeImage(picture.blocks, progress);
        if (!texels)
            return {figuresOf(target, texels.failure(), levels), {}};
        picture.uploaded = asBlocks(std::make_shared<const Image>(std::move(*texels)));
    }
    result.picture = std::move(picture);
    return result;
}

} // namespace

TargetResults::TargetResults() {
    for (const Target& target : allTargets())
        results_.push_back({{.target = &target}, {}});
}

void TargetResults::setSubject(std::shared_ptr<const Subject> subject) {
    // Stepping through frames would flicker if the old pictures went before the new ones came.
    const bool keepsPictures = subject && subject_ && subject->document == subject_->document &&
                               extentOf(subject->symbols) == extentOf(subject_->symbols);
    subject_ = std::move(subject);
    for (TargetResult& result : results_) {
        const Target& target = *result.figures.target;
        result.figures = {.target = &target};
        if (!keepsPictures)
            result.picture.reset();
        if (!subject_)
            continue;
        if (const auto format = formatFor(subject_->symbols, target))
            result.figures.format = *format;
        else
            result.figures.unavailable = format.failure().message;
    }
    schedule();
}

const TargetResult& TargetResults::of(const Target& target) const {
    return results_[indexOf(target)];
}

bool TargetResults::isChosen(const Target& target) const {
    return std::ranges::find(chosen_, &target) != chosen_.end();
}

void TargetResults::setChosen(std::vector<const Target*> targets) {
    chosen_ = std::move(targets);
    for (TargetResult& result : results_) {
        if (!isChosen(*result.figures.target))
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

void TargetResults::setGpuFormats(std::set<uint32_t> formats) {
    gpuFormats_ = std::move(formats);
    for (TargetResult& result : results_) {
        if (result.picture &&
            result.picture->isDecodedOnCpu() == gpuFormats_.contains(result.picture->blocks.format->glFormat))
            result.picture.reset();
    }
    schedule();
}

void TargetResults::dropGpuFormat(uint32_t format) {
    std::set<uint32_t> formats = gpuFormats_;
    if (formats.erase(format) != 0)
        setGpuFormats(std::move(formats));
}

bool TargetResults::needsWork(const TargetResult& result) const {
    return subject_ && result.figures.unavailable.empty() &&
           (!result.figures.score || (isChosen(*result.figures.target) && !result.picture));
}

void TargetResults::schedule() {
    jobs_.cancelAll();
    for (const Target* target : chosen_)
        submit(*target);
    for (const Target& target : allTargets()) {
        if (!isChosen(target))
            submit(target);
    }
    emit changed();
}

void TargetResults::submit(const Target& target) {
    if (!needsWork(of(target)))
        return;
    jobs_.submit(
        tr("Transcoding to %1").arg(toQt(of(target).figures.label())),
        [subject = subject_, &target, wantsPicture = isChosen(target), formats = gpuFormats_](Progress& progress) {
            return compute(*subject, target, wantsPicture, formats, progress);
        },
        [this, &target](TargetResult result) {
            results_[indexOf(target)] = std::move(result);
            emit changed();
        });
}

} // namespace texscope
