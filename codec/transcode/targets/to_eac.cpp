#include "transcode/targets/to_eac.h"

#include "blocks/etc/eac.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"

#include <climits>

namespace texscope {
namespace {

template <const fit::CodingTable& Table>
fit::Coding codingOf(const etc1s::Block& block) {
    constexpr uint8_t kOnceTheFineTable = 1 << 4 | eac::kFineTable;
    return block.selector.distinct == 1 ? fit::Coding{{fit::darkest(block)[kRed], kOnceTheFineTable}, {4, 4, 4, 4}}
                                        : fit::entryFor(Table, block, kRed);
}

uint64_t blockOf(const fit::Coding& coding, const etc1s::Selector& selector) {
    return eac::pack(eac::Scale::fromBytes(coding.ends.first, coding.ends.second),
                     fit::recode<3>(selector.wideColumns, coding.codes));
}

template <size_t Channels>
void lookUpChannels(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<codingOf<fit::kEacR11Codings>> plans(surface);
    mapChannels<Channels>(surface, strip, [&](const Etc1sBlocks& blocks, unsigned channel) {
        const auto block = blocks.carrying(channel);
        return block ? blockOf(plans.of(*block), block->selector) : eac::uniform(255);
    });
}

kernels::Words fitChannel(const UastcBatch& batch, unsigned channel) {
    if (channel != kAlpha)
        return kernels::fitEac(batch.texels, channel);
    kernels::Words words = eacAlphaOf(batch);
    for (size_t lane = 0; lane < batch.count; ++lane)
        words[lane] =
            batch.blocks[lane].isSolid() ? eac::uniform(batch.blocks[lane].solidColor[kAlpha], 0) : words[lane];
    return words;
}

} // namespace

uint64_t eacAlphaOf(const etc1s::Block& block) {
    return blockOf(codingOf<fit::kEacAlphaCodings>(block), block.selector);
}

uint64_t eacAlphaOf(const uastc::Block& block, const BlockTexels& texels) {

    const BlockValues alpha = channelOf(texels, kAlpha);
    const auto [smallest, largest] = std::ranges::minmax(alpha);
    if (smallest == largest)
        return eac::uniform(smallest);
    const uint8_t table = block.hints.eacTable;
    return eac::packNearest({eac::centeredBase(table, smallest, largest), block.hints.eacMultiplier, table}, alpha);
}

kernels::Words eacAlphaOf(const UastcBatch& batch) {
    kernels::Words words{};
    for (size_t lane = 0; lane < batch.count; ++lane)
        words[lane] = uastc::kModes[batch.blocks[lane].mode].hasAlpha()
                          ? eacAlphaOf(batch.blocks[lane], batch.texels.tile(lane))
                          : eac::uniform(255);
    return words;
}

namespace {

void toEacR11(const etc1s::IndexedSurface& surface, const Strip& strip) {
    lookUpChannels<1>(surface, strip);
}

void toEacR11(const uastc::PackedSurface& surface, const Strip& strip) {
    mapBatches(surface, strip, [&](const UastcBatch& batch) { return fitChannel(batch, strip.options.channels[0]); });
}

void toEacRg11(const etc1s::IndexedSurface& surface, const Strip& strip) {
    lookUpChannels<2>(surface, strip);
}

void toEacRg11(const uastc::PackedSurface& surface, const Strip& strip) {
    mapBatches(surface, strip, [&](const UastcBatch& batch) {
        return joined(fitChannel(batch, strip.options.channels[0]), fitChannel(batch, strip.options.channels[1]));
    });
}

} // namespace

extern const Target kEacR11Target{"eac-r11", &kEacR11Format, "OpenGL ES 3 devices; one channel",
                                  toEacR11,  toEacR11,       AlphaToOpaque::FromBoth};
extern const Target kEacRg11Target{"eac-rg11", &kEacRg11Format, "OpenGL ES 3 devices; two channels", toEacRg11,
                                   toEacRg11};

} // namespace texscope
