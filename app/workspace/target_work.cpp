#include "workspace/target_work.h"

namespace texscope {

TargetResult transcodeAndScore(const PreparedSurface& surface, const Recipe& recipe,
                               const std::optional<ChannelMap>& counted, const std::optional<GpuFormats>& gpuFormats,
                               Progress& progress) {
    const ScoredSurface scored{*surface.document, surface.image,     surface.level,
                               surface.symbols,   surface.reference, surface.damage};
    const auto comparison = compare(surface.symbols, recipe, surface.reference, progress, counted);
    TargetResult result{.figures = figuresOf(scored, recipe, comparison)};
    if (!comparison || !gpuFormats)
        return result;

    auto picture = pictureOf(*comparison, surface.reference, *gpuFormats, progress);
    if (!picture)
        return {.figures = figuresOf(scored, recipe, picture.failure())};
    result.picture = std::move(*picture);
    for (const PreparedSurface& sibling : surface.siblings)
        result.siblings.push_back(transcodeAndScore(sibling, recipe, counted, gpuFormats, progress).picture);
    return result;
}

TargetResult scoreEncode(const std::shared_ptr<const Document>& document, const PreparedSurface& inspected,
                         TargetFigures figures, const GpuFormats& gpuFormats, Progress& progress) {
    auto surface = prepareSurface({.document = document,
                                   .image = inspected.image,
                                   .level = inspected.level,
                                   .source = inspected.source,
                                   .use = inspected.reference.chosenUse,
                                   .siblings = inspected.requestedSiblings},
                                  progress);
    if (!surface) {
        figures.unavailable = surface.failure().message;
        return {.figures = figures};
    }
    TargetResult result = transcodeAndScore(*surface, figures.recipe, {}, gpuFormats, progress);
    result.figures.title = figures.title;
    result.ownSurface = std::make_shared<const PreparedSurface>(std::move(*surface));
    return result;
}

bool covers(const Measures& measured, const Measures& wanted) {
    return (measured.ssim || !wanted.ssim) && (measured.flip || !wanted.flip) && (measured.angle || !wanted.angle) &&
           (measured.survey || !wanted.survey);
}

TargetResult withAppraisal(TargetResult result, const PreparedSurface& surface, const Measures& wanted, ViewMode mode,
                           Progress& progress) {
    // SSIM and FLIP are slow, so their figures are carried over, and computed again only for the sake of a map.
    const Measures earlier = result.measured;
    const bool mapsSsim = mode == ViewMode::SsimMap;
    const bool mapsFlip = mode == ViewMode::FlipMap;
    const Measures computed{.ssim = (wanted.ssim && !earlier.ssim) || mapsSsim,
                            .flip = (wanted.flip && !earlier.flip) || mapsFlip,
                            .angle = wanted.angle,
                            .survey = wanted.survey,
                            .ssimMap = mapsSsim,
                            .flipMap = mapsFlip};
    // These are set even if the appraisal fails, so that it is not tried for ever.
    result.measured = {.ssim = earlier.ssim || computed.ssim,
                       .flip = earlier.flip || computed.flip,
                       .angle = wanted.angle,
                       .survey = wanted.survey};
    result.mapMode = mode;
    result.map = nullptr;

    // A target without a tile has not kept its blocks.
    std::optional<Picture> picture = result.picture;
    if (!picture)
        picture = transcodeAndScore(surface, result.figures.recipe, {}, GpuFormats(), progress).picture;
    if (!picture)
        return result;
    const Extent block = blockExtentOf(surface.symbols);
    auto appraisal = appraise(picture->transcoded, picture->channels, surface.reference, block, computed, progress);
    if (!appraisal)
        return result;
    if (result.figures.appraisal && !computed.ssim)
        appraisal->ssim = result.figures.appraisal->ssim;
    if (result.figures.appraisal && !computed.flip)
        appraisal->flip = result.figures.appraisal->flip;
    result.figures.appraisal = std::make_shared<const Appraisal>(std::move(*appraisal));
    result.map = qualityMap(mode, result.figures.appraisal, block);
    return result;
}

} // namespace texscope
