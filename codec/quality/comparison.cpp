#include "quality/comparison.h"

#include "blocks/uncompressed/uncompressed.h"

#include <chrono>

namespace texscope {
namespace {

/// What a shader gets: a split or halved texture is put together again at its full size.
Result<BlockImage> asSampled(const TranscodedSurface& transcoded, Progress& progress) {
    if (transcoded.packing == Packing::Whole)
        return transcoded.blocks;
    TRY_ASSIGN(Image sampled, sampleAll(transcoded, progress));
    return asBlocks(std::make_shared<const Image>(std::move(sampled)));
}

} // namespace

Result<Comparison> compare(const SymbolicSurface& surface, const Recipe& recipe, const Reference& reference,
                           Progress& progress, const std::optional<ChannelMap>& counted) {
    const auto start = std::chrono::steady_clock::now();
    TRY_ASSIGN(TranscodedSurface transcoded, transcodeRecipe(surface, recipe, progress));
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    TRY_ASSIGN(const BlockImage blocks, asSampled(transcoded, progress));

    Comparison result{.transcoded = std::move(transcoded),
                      .carried = channelsCarried(surface, *recipe.target, recipe.options),
                      .transcodeSeconds = took.count()};
    if (recipe.packing == Packing::SplitAlpha)
        result.carried[kAlpha] = kAlpha;
    result.channels = reference.channelsCompared(result.carried, counted.value_or(reference.counted()));
    TRY_ASSIGN(result.score, reference.score(blocks, result.carried, result.channels, progress));

    if (reference.encoderScore) {
        ChannelMap inOwnDecode;
        for (unsigned c = 0; c < 4; ++c)
            inOwnDecode[c] = result.channels[c] ? result.carried[c] : std::nullopt;
        TRY_ASSIGN(const Score transcodeScore, reference.scoreAgainstOwnDecode(blocks, inOwnDecode, progress));
        result.losses = Losses{.encoder = reference.encoderScore->psnrOverChannelsOf(result.score),
                               .transcode = transcodeScore.psnr};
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
    const uint32_t blockDepth = transcoded.blocks.format->blockDepth;
    uint64_t bytes = 0;
    for (const SurfaceEntry& surface : surfaces) {
        const uint32_t z = surface.image % sizeAtLevel(document.depth, surface.level);
        // A block of a volume can span several images, and counts with the first of them.
        if (z % blockDepth == 0)
            bytes += transcoded.gpuBytesFor(surface.width, surface.height);
    }
    return bytes;
}

} // namespace texscope
