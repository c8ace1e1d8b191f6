#include "quality/comparison.h"

#include "blocks/uncompressed.h"

#include <chrono>

namespace texscope {
namespace {

ChannelMap channelsCompared(ChannelMap carried, const ChannelMap& counted, bool hasAlpha) {
    for (std::optional<uint8_t>& channel : carried)
        channel = channel ? counted[*channel] : std::nullopt;
    // Alpha that is 255 throughout would flatter a score.
    if (!hasAlpha && carried[kAlpha] == kAlpha)
        carried[kAlpha].reset();
    return carried;
}

Result<BlockImage> asSampled(const Shipment& shipment, Progress& progress) {
    if (shipment.packing == Packing::Whole)
        return shipment.blocks;
    auto sampled = sampleAll(shipment, progress);
    if (!sampled)
        return sampled.failure();
    return asBlocks(std::make_shared<const Image>(std::move(*sampled)));
}

} // namespace

Result<Comparison> compare(const SymbolicSurface& surface, const Recipe& recipe, const Reference& reference,
                           Progress& progress, const std::optional<ChannelMap>& counted) {
    const auto start = std::chrono::steady_clock::now();
    auto shipment = ship(surface, recipe, progress);
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    const auto blocks = shipment ? asSampled(*shipment, progress) : shipment.failure();
    if (!blocks)
        return blocks.failure();

    Comparison result{.shipment = std::move(*shipment),
                      .carried = channelsCarried(surface, *recipe.target, recipe.options),
                      .transcodeSeconds = took.count()};
    if (recipe.packing == Packing::SplitAlpha)
        result.carried[kAlpha] = kAlpha;
    result.channels = channelsCompared(result.carried, counted.value_or(reference.counted()), reference.hasAlpha);
    const auto score = reference.score(*blocks, result.channels, progress);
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

} // namespace texscope
