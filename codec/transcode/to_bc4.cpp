#include "transcode/to_bc4.h"

#include "blocks/bc4.h"
#include "blocks/channels.h"
#include "transcode/etc1s_fit.h"
#include "transcode/to_bc1.h"

namespace texscope {

uint64_t bc4Of(const etc1s::Block& block) {
    const etc1s::Selector& selector = block.selector;
    const fit::Coding coding = selector.distinct > 2
                                   ? fit::entryFor(fit::kBc4Codings, block, kRed)
                                   : fit::Coding{{fit::darkest(block)[kRed], fit::brightest(block)[kRed]},
                                                 fit::highestTo(selector, selector.distinct == 2 ? 1 : 0)};
    return bc4::pack(coding.ends.first, coding.ends.second, fit::recode<3>(selector.wideRows, coding.codes));
}

uint64_t bc4AlphaOf(const Etc1sBlocks& blocks) {
    return blocks.alpha ? bc4Of(*blocks.alpha) : bc4::pack(255, 255, 0);
}

void toBc3(const etc1s::Surface& surface, const Strip& strip) {
    mapBlocks(surface, strip, [](const Etc1sBlocks& blocks) {
        return Bits128{bc4AlphaOf(blocks), bc1Of(blocks.color, ThreeColor::Forbidden)};
    });
}

void toBc3(const uastc::Surface& surface, const Strip& strip) {
    mapBlocks(surface, strip, [](const uastc::Block& block) {
        const bool isOpaque = !uastc::kModes[block.mode].hasAlpha();
        return Bits128{isOpaque ? bc4::pack(255, 255, 0) : bc4::fit(channelOf(block.texels(), kAlpha)), bc1Of(block)};
    });
}

} // namespace texscope
