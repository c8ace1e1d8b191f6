// The transcodes to BC4, and to the formats that are built from its blocks: BC5 is two of them, and BC3 is one for
// alpha and then a BC1 block. ETC1S is looked up in the fit tables, and kernels/selector_kernels.cpp encodes the rest.
#include "transcode/targets/to_bc4.h"

#include "blocks/bc/bc4.h"
#include "blocks/channels.h"
#include "transcode/kernels/selector_kernels.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/target.h"
#include "transcode/targets/to_bc1.h"

namespace texscope {

fit::ChannelFit Bc4FromEtc1s::planOf(const etc1s::Block& probe) {
    if (probe.selector.distinct <= 2)
        return fit::exactChannelFit(probe, kRed, bc4::kStoredSelectors.back());
    return fit::entryFor(fit::kBc4Fits, probe, kRed);
}

namespace {

void toBc3(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Bc4FromEtc1s bc4Of(surface);
    const Bc1FromEtc1s<ThreeColor::Forbidden> colorOf(surface);
    mapBlocks(surface, strip, [&](const Etc1sBlocks& blocks) {
        return Bits128{bc4Of(blocks, kAlpha), colorOf(blocks)};
    });
}

template <class Surface>
void fitToBc3(const Surface& surface, const Strip& strip) {
    mapBatches(surface, strip, [&](const auto& batch) {
        return joined(kernels::fitBc4(batch.texels, kAlpha), bc1Of(batch, kernels::qualityOf(strip.options)));
    });
}

void toBc4(const etc1s::IndexedSurface& surface, const Strip& strip) {
    mapChannels<1>(surface, strip, Bc4FromEtc1s(surface));
}

template <class Surface>
void fitToBc4(const Surface& surface, const Strip& strip) {
    mapBatches(surface, strip,
               [&](const auto& batch) { return kernels::fitBc4(batch.texels, strip.options.channels[0]); });
}

void toBc5(const etc1s::IndexedSurface& surface, const Strip& strip) {
    mapChannels<2>(surface, strip, Bc4FromEtc1s(surface));
}

template <class Surface>
void fitToBc5(const Surface& surface, const Strip& strip) {
    mapBatches(surface, strip, [&](const auto& batch) {
        return joined(kernels::fitBc4(batch.texels, strip.options.channels[0]),
                      kernels::fitBc4(batch.texels, strip.options.channels[1]));
    });
}

} // namespace

extern const Target kBc3Target{
    .name = "bc3",
    .format = &kBc3Format,
    .summary = "All desktops, with alpha",
    .fromEtc1s = toBc3,
    .fromUastc = fitToBc3,
    .fromBlocks = fitToBc3,
    .highQuality = HighQuality::FromUastcAndBlocks,
};

extern const Target kBc4Target{
    .name = "bc4",
    .format = &kBc4Format,
    .summary = "All desktops; one channel",
    .fromEtc1s = toBc4,
    .fromUastc = fitToBc4,
    .fromBlocks = fitToBc4,
    .alphaToOpaque = AlphaToOpaque::FromAll,
};

extern const Target kBc5Target{
    .name = "bc5",
    .format = &kBc5Format,
    .summary = "All desktops; two channels",
    .fromEtc1s = toBc5,
    .fromUastc = fitToBc5,
    .fromBlocks = fitToBc5,
};

} // namespace texscope
