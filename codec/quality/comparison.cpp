#include "quality/comparison.h"

#include <fmt/core.h>

#include <chrono>

namespace texscope {
namespace {

ChannelMap channelsOf(const BlockFormat& format, const Reference& reference) {
    ChannelMap channels;
    for (uint8_t c = 0; c < format.channels; ++c) {
        if (c != kAlpha || reference.hasAlpha)
            channels[c] = c;
    }
    return channels;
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

Result<Comparison> compare(const SymbolicSurface& surface, const Target& target, const Reference& reference,
                           Progress& progress) {
    const auto start = std::chrono::steady_clock::now();
    auto blocks = transcode(surface, target, progress);
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    if (!blocks)
        return blocks.failure();
    const ChannelMap channels = channelsOf(*blocks->format, reference);
    const auto score = scorePsnr(*blocks, *reference.image, channels, progress);
    if (!score)
        return score.failure();
    return Comparison{std::move(*blocks), channels, *score, took.count()};
}

} // namespace texscope
