#include "workspace/target_work.h"

namespace texscope {

TargetResult transcodeAndScore(const Subject& subject, const Recipe& recipe, const std::optional<ChannelMap>& counted,
                               const std::optional<GpuFormats>& gpuFormats, Progress& progress) {
    const ScoredSurface surface{*subject.document, subject.image,     subject.level,
                                subject.symbols,   subject.reference, subject.damage};
    const auto comparison = compare(subject.symbols, recipe, subject.reference, progress, counted);
    TargetResult result{figuresOf(surface, recipe, comparison)};

    if (!comparison || !gpuFormats)
        return result;
    auto picture = pictureOf(*comparison, subject.reference, *gpuFormats, progress);
    if (!picture)
        return {figuresOf(surface, recipe, picture.failure())};
    result.picture = std::move(*picture);
    for (const Subject& companion : subject.companions)
        result.companions.push_back(transcodeAndScore(companion, recipe, counted, gpuFormats, progress).picture);
    return result;
}

TargetResult scoreRival(const std::shared_ptr<const Document>& document, const Subject& beside, TargetFigures figures,
                        const GpuFormats& gpuFormats, Progress& progress) {
    auto subject = prepareSubject(
        {document, beside.image, beside.level, beside.source, beside.reference.chosenUse, beside.company}, progress);
    if (!subject) {
        figures.unavailable = subject.failure().message;
        return {figures};
    }
    TargetResult result = transcodeAndScore(*subject, figures.recipe, {}, gpuFormats, progress);
    result.figures.title = figures.title;
    result.subject = std::make_shared<const Subject>(std::move(*subject));
    return result;
}

bool covers(const Measures& measured, const Measures& wanted) {
    return measured.ssim >= wanted.ssim && measured.flip >= wanted.flip && measured.angle >= wanted.angle &&
           measured.survey >= wanted.survey;
}

TargetResult withAppraisal(TargetResult result, const Subject& subject, const Measures& wanted, ViewMode mode,
                           Progress& progress) {
    Measures& had = result.measured;
    const bool mapsSsim = mode == ViewMode::Ssim;
    const bool mapsFlip = mode == ViewMode::Flip;
    const Measures missing{wanted.ssim > had.ssim || mapsSsim,
                           wanted.flip > had.flip || mapsFlip,
                           wanted.angle,
                           wanted.survey,
                           mapsSsim,
                           mapsFlip};
    had = {had.ssim || missing.ssim, had.flip || missing.flip, wanted.angle, wanted.survey};
    result.mapped = mode;
    result.map = nullptr;

    // A target without a tile has not kept its blocks.
    const auto picture = result.picture
                             ? result.picture
                             : transcodeAndScore(subject, result.figures.recipe, {}, GpuFormats(), progress).picture;
    const Extent block = blockExtentOf(subject.symbols);
    auto appraisal = picture
                         ? appraise(picture->shipped, picture->channels, subject.reference, block, missing, progress)
                         : cancelled();
    if (!appraisal)
        return result;
    if (const auto& earlier = result.figures.appraisal) {
        appraisal->ssim = missing.ssim ? appraisal->ssim : earlier->ssim;
        appraisal->flip = missing.flip ? appraisal->flip : earlier->flip;
    }
    result.figures.appraisal = std::make_shared<const Appraisal>(std::move(*appraisal));
    result.map = qualityMap(mode, result.figures.appraisal, block);
    return result;
}

} // namespace texscope
