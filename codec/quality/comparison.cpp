#include "quality/comparison.h"

#include "blocks/uncompressed/uncompressed.h"

#include <chrono>

namespace texscope {
namespace {

Result<BlockImage> asSampled(const TranscodedSurface& transcoded, Progress& progress) {
    if (transcoded.packing == Packing::Whole)
        return transcoded.blocks;
    auto sampled = sampleAll(transcoded, progress);
    if (!sampled)
        return sampled.failure();
    return asBlocks(std::make_shared<const Image>(std::move(*sampled)));
}

} // namespace

Result<Comparison> compare(const SymbolicSurface& surface, const Recipe& recipe, const Reference& reference,
                           Progress& progress, const std::optional<ChannelMap>& counted) {
    const auto start = std::chrono::steady_clock::now();
    auto transcoded = transcodeRecipe(surface, recipe, progress);
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    const auto blocks = transcoded ? asSampled(*transcoded, progress) : transcoded.failure();
    if (!blocks)
        return blocks.failure();

    Comparison result{.transcoded = std::move(*transcoded),
                      .carried = channelsCarried(surface, *recipe.target, recipe.options),
                      .transcodeSeconds = took.count()};
    if (recipe.packing == Packing::SplitAlpha)
        result.carried[kAlpha] = kAlpha;
    result.channels = reference.channelsCompared(result.carried, counted.value_or(reference.counted()));
    const auto score = reference.score(*blocks, result.carried, result.channels, progress);
    if (!score)
        return score.failure();
    result.score = *score;

    if (reference.encoderScore) {
        ChannelMap inOwnDecode;
        for (unsigned c = 0; c < 4; ++c)
            inOwnDecode[c] = result.channels[c] ? result.carried[c] : std::nullopt;
        const auto transcode = reference.scoreAgainstOwnDecode(*blocks, inOwnDecode, progress);
        if (!transcode)
            return transcode.failure();
        result.losses = {reference.encoderScore->psnrOverChannelsOf(*score), transcode->psnr};
    }
    return result;
}

bool isScorable(const std::optional<Damage>& damage, const Reference& reference) {
    return !damage || (reference.isSource() && damage->lostBlocks == 0);
}

uint64_t gpuBytesOfTexture(const TranscodedSurface& transcoded, const Document& document, uint32_t image) {
    // The images of a model, and those of a .basis file that is no array, are textures of their own.
    const std::span<const SurfaceEntry> surfaces =
        document.shape == Shape::Flat ? document.surfacesOf(image) : std::span<const SurfaceEntry>(document.surfaces);
    const uint32_t slicesInBlock = transcoded.blocks.format->blockDepth;
    uint64_t bytes = 0;
    for (const SurfaceEntry& surface : surfaces) {
        const uint32_t z = surface.image % sizeAtLevel(document.depth, surface.level);
        if (z % slicesInBlock == 0)
            bytes += transcoded.gpuBytesFor(surface.width, surface.height);
    }
    return bytes;
}

} // namespace texscope
