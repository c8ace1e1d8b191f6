// The transcodes to EAC: the alpha of ETC2, and the channels of R11 and RG11.
//
// ETC1S is looked up in the fit tables. The alpha of UASTC has hints for the table and the multiplier, which leave only
// the base and the selectors to find (Khronos Data Format Specification 1.4, UASTC, "ETC2/EAC alpha transcoding"). Its
// other channels have no hints, and kernels/selector_kernels.cpp encodes them, like every channel of the other codecs.
#include "transcode/targets/to_eac.h"

#include "blocks/etc/eac.h"
#include "transcode/kernels/decoded_batch.h"
#include "transcode/kernels/selector_kernels.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"

namespace texscope {
namespace {

/// A solid block is its own base, and takes the modifier 0 of the one table that has it.
fit::ChannelFit solidFit(uint8_t value) {
    constexpr uint8_t kMultiplierAndTable = 1 << 4 | eac::kFineTable;
    constexpr uint8_t kStoredZero = 4;
    return {.endpoints = {.first = value, .second = kMultiplierAndTable},
            .storedSelectors = {kStoredZero, kStoredZero, kStoredZero, kStoredZero}};
}

template <const fit::ChannelTable& Table>
fit::ChannelFit fitOf(const etc1s::Block& block) {
    return block.selector.distinct == 1 ? solidFit(fit::darkest(block)[kRed]) : fit::entryFor(Table, block, kRed);
}

uint64_t blockOf(const fit::ChannelFit& channel, const etc1s::SelectorSet& selector) {
    return eac::pack(eac::Scale::fromBytes(channel.endpoints.first, channel.endpoints.second),
                     fit::remap<3>(selector.wideColumns, channel.storedSelectors));
}

template <size_t Channels>
void lookUpChannels(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<fitOf<fit::kEacR11Fits>> plans(surface);
    mapChannels<Channels>(surface, strip, [&](const Etc1sBlocks& blocks, unsigned channel) {
        const auto block = blocks.carrying(channel);
        return block ? blockOf(plans.of(*block), block->selector) : eac::uniform(255);
    });
}

/// One channel of R11 or RG11.
kernels::Words fitChannel(const UastcBatch& batch, unsigned channel, kernels::Quality quality) {
    if (channel != kAlpha)
        return kernels::fitEac(batch.texels, channel, quality);
    kernels::Words words = eacAlphaOf(batch);
    // Basis Universal gives a solid block the multiplier 0 here, and 1 in ETC2. Both decode the same.
    for (size_t lane = 0; lane < batch.count; ++lane) {
        if (batch.blocks[lane].isSolid())
            words[lane] = eac::uniform(batch.blocks[lane].solidColor[kAlpha], 0);
    }
    return words;
}

kernels::Words fitChannel(const DecodedBatch& batch, unsigned channel, kernels::Quality quality) {
    return kernels::fitEac(batch.texels, channel, quality);
}

template <class Surface>
void toEacR11(const Surface& surface, const Strip& strip) {
    const kernels::Quality quality = kernels::qualityOf(strip.options);
    mapBatches(surface, strip,
               [&](const auto& batch) { return fitChannel(batch, strip.options.channels[0], quality); });
}

template <class Surface>
void toEacRg11(const Surface& surface, const Strip& strip) {
    const kernels::Quality quality = kernels::qualityOf(strip.options);
    mapBatches(surface, strip, [&](const auto& batch) {
        return joined(fitChannel(batch, strip.options.channels[0], quality),
                      fitChannel(batch, strip.options.channels[1], quality));
    });
}

} // namespace

uint64_t eacAlphaOf(const etc1s::Block& block) {
    return blockOf(fitOf<fit::kEacAlphaFits>(block), block.selector);
}

uint64_t eacAlphaOf(const uastc::Block& block, const BlockTexels& texels) {
    const BlockValues alpha = channelOf(texels, kAlpha);
    const auto [smallest, largest] = std::ranges::minmax(alpha);
    if (smallest == largest)
        return eac::uniform(smallest);
    const eac::Scale scale{.base = eac::centeredBase(block.hints.eacTable, smallest, largest),
                           .multiplier = block.hints.eacMultiplier,
                           .table = block.hints.eacTable};
    return eac::packNearest(scale, alpha);
}

kernels::Words eacAlphaOf(const UastcBatch& batch) {
    kernels::Words words{};
    for (size_t lane = 0; lane < batch.count; ++lane) {
        const uastc::Block& block = batch.blocks[lane];
        const bool hasAlpha = uastc::kModes[block.mode].hasAlpha();
        words[lane] = hasAlpha ? eacAlphaOf(block, batch.texels.texelsOf(lane)) : eac::uniform(255);
    }
    return words;
}

extern const Target kEacR11Target{
    .name = "eac-r11",
    .format = &kEacR11Format,
    .summary = "OpenGL ES 3 devices; one channel",
    .fromEtc1s = lookUpChannels<1>,
    .fromUastc = toEacR11,
    .fromBlocks = toEacR11,
    .alphaToOpaque = AlphaToOpaque::FromAll,
    .highQuality = HighQuality::FromUastcAndBlocks,
};

extern const Target kEacRg11Target{
    .name = "eac-rg11",
    .format = &kEacRg11Format,
    .summary = "OpenGL ES 3 devices; two channels",
    .fromEtc1s = lookUpChannels<2>,
    .fromUastc = toEacRg11,
    .fromBlocks = toEacRg11,
    .highQuality = HighQuality::FromUastcAndBlocks,
};

} // namespace texscope
