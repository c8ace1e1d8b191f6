#include "transcode/targets/to_bc4.h"

#include "blocks/bc/bc4.h"
#include "blocks/channels.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/target.h"
#include "transcode/targets/to_bc1.h"

namespace texscope {

fit::Coding bc4CodingOf(const etc1s::Block& block) {
    const etc1s::Selector& selector = block.selector;
    return selector.distinct > 2 ? fit::entryFor(fit::kBc4Codings, block, kRed)
                                 : fit::Coding{{fit::darkest(block)[kRed], fit::brightest(block)[kRed]},
                                               fit::highestTo(selector, selector.distinct == 2 ? 1 : 0)};
}

namespace {

void toBc3(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Bc4Maker bc4Of(surface);
    const Plans<bc1PlanOf<ThreeColor::Forbidden>> colors(surface);
    mapBlocks(surface, strip, [&](const Etc1sBlocks& blocks) {
        return Bits128{bc4Of(blocks, kAlpha), fit::withSteps<32>(colors.of(blocks.color), blocks.color.selector)};
    });
}

void toBc3(const uastc::PackedSurface& surface, const Strip& strip) {
    mapBatches(surface, strip,
               [](const UastcBatch& batch) { return joined(kernels::fitBc4(batch.texels, kAlpha), bc1Of(batch)); });
}

void toBc4(const etc1s::IndexedSurface& surface, const Strip& strip) {
    mapChannels<1>(surface, strip, Bc4Maker(surface));
}

void toBc4(const uastc::PackedSurface& surface, const Strip& strip) {
    mapBatches(surface, strip,
               [&](const UastcBatch& batch) { return kernels::fitBc4(batch.texels, strip.options.channels[0]); });
}

void toBc5(const etc1s::IndexedSurface& surface, const Strip& strip) {
    mapChannels<2>(surface, strip, Bc4Maker(surface));
}

void toBc5(const uastc::PackedSurface& surface, const Strip& strip) {
    mapBatches(surface, strip, [&](const UastcBatch& batch) {
        return joined(kernels::fitBc4(batch.texels, strip.options.channels[0]),
                      kernels::fitBc4(batch.texels, strip.options.channels[1]));
    });
}

} // namespace

extern const Target kBc3Target{"bc3", &kBc3Format, "All desktops, with alpha", toBc3, toBc3};
extern const Target kBc4Target{"bc4", &kBc4Format, "All desktops; one channel", toBc4, toBc4, AlphaToOpaque::FromBoth};
extern const Target kBc5Target{"bc5", &kBc5Format, "All desktops; two channels", toBc5, toBc5};

} // namespace texscope
