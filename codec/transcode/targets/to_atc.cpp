#include "blocks/bc/bc1.h"
#include "blocks/legacy/atc.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/target.h"
#include "transcode/targets/to_bc4.h"

namespace texscope {
namespace {

uint64_t atcOf(const etc1s::Block& block) {
    const fit::ChannelTables redOrBlue{fit::kAtcLines55, fit::kAtcSolid55, &fit::kNearest5};
    const fit::ChannelTables green{fit::kAtcLines56, fit::kAtcSolid56, &fit::kNearest5, &fit::kNearest6};
    const auto [ends, steps] = fit::fitLine<3>(block, {redOrBlue, green, redOrBlue});
    return bc1::pack(atc::pack555(ends[0].first, ends[1].first, ends[2].first),
                     bc1::pack565(ends[0].second, ends[1].second, ends[2].second),
                     fit::recode<2>(block.selector.rows, steps));
}

void toAtcRgb(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<atcOf> plans(surface);
    mapBlocks(surface, strip, [&](const Etc1sBlocks& blocks) {
        return fit::withSteps<32>(plans.of(blocks.color), blocks.color.selector);
    });
}

void toAtcRgba(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Bc4Maker bc4Of(surface);
    const Plans<atcOf> plans(surface);
    mapBlocks(surface, strip, [&](const Etc1sBlocks& blocks) {
        return Bits128{bc4Of(blocks, kAlpha), fit::withSteps<32>(plans.of(blocks.color), blocks.color.selector)};
    });
}

} // namespace

extern const Target kAtcRgbTarget{"atc-rgb", &kAtcRgbFormat, "Adreno GPUs; no alpha",
                                  toAtcRgb,  nullptr,        AlphaToOpaque::FromEtc1s};
extern const Target kAtcRgbaTarget{"atc-rgba", &kAtcRgbaFormat, "Adreno GPUs, with alpha", toAtcRgba, nullptr};

} // namespace texscope
