#include "quality/comparison.h"

#include "blocks/uncompressed.h"

#include <fmt/core.h>

#include <chrono>

namespace texscope {

namespace {

ChannelMap channelsCompared(const SymbolicSurface& surface, const Recipe& recipe, const Reference& reference,
                            const ChannelMap& counted) {
    ChannelMap channels = channelsCarried(surface, *recipe.target, recipe.options);
    if (recipe.packing == Packing::SplitAlpha)
        channels[kAlpha] = kAlpha;
    for (std::optional<uint8_t>& channel : channels)
        channel = channel ? counted[*channel] : std::nullopt;
    // Alpha that is 255 throughout would flatter a score.
    if (!reference.hasAlpha && channels[kAlpha] == kAlpha)
        channels[kAlpha].reset();
    return channels;
}

Result<Score> scoreOf(const Shipment& shipment, const Reference& reference, const ChannelMap& channels,
                      Progress& progress) {
    if (shipment.packing == Packing::Whole)
        return scorePsnr(shipment.blocks, *reference.image, channels, progress);
    auto sampled = sampleAll(shipment, progress);
    if (!sampled)
        return sampled.failure();
    return scorePsnr(asBlocks(std::make_shared<const Image>(std::move(*sampled))), *reference.image, channels,
                     progress);
}

} // namespace

Result<Reference> referenceFromDecode(const SymbolicSurface& surface, Progress& progress) {
    auto image = decodeTexels(surface, progress);
    if (!image)
        return image.failure();
    const bool hasAlpha = image->hasAlpha();
    return Reference{std::make_shared<const Image>(std::move(*image)), false, hasAlpha};
}

Result<Reference> referenceFromSource(const Document& document, Extent extent, std::shared_ptr<const Image> source) {
    if (Extent{source->width(), source->height()} != extent)
        return badRequest("size-mismatch", fmt::format("the reference is {}×{}, but the surface is {}×{}",
                                                       source->width(), source->height(), extent.width, extent.height));
    return guardMemory([&]() -> Result<Reference> {
        if (document.yFlipped)
            source = std::make_shared<const Image>(source->flippedVertically());
        return Reference{source, true, source->hasAlpha()};
    });
}

Result<Comparison> compare(const SymbolicSurface& surface, const Recipe& recipe, const Reference& reference,
                           Progress& progress, const ChannelMap& counted) {
    const auto start = std::chrono::steady_clock::now();
    auto shipment = ship(surface, recipe, progress);
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    if (!shipment)
        return shipment.failure();
    const ChannelMap channels = channelsCompared(surface, recipe, reference, counted);
    const auto score = scoreOf(*shipment, reference, channels, progress);
    if (!score)
        return score.failure();
    return Comparison{std::move(*shipment), channels, *score, took.count()};
}

} // namespace texscope
