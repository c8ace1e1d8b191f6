// ETC1S to ATC. Its colour block is laid out like BC1's, but the first endpoint has only five bits of green, and the
// selectors are stored in their order along the line. Its alpha block is BC4's.
#include "blocks/bc/bc1.h"
#include "blocks/legacy/atc.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/target.h"
#include "transcode/targets/to_bc4.h"

namespace texscope {
namespace {

uint64_t atcOf(const etc1s::Block& block) {
    const fit::TableSet redOrBlueTables{
        .lines = fit::kAtcLines55, .solid = fit::kAtcSolid55, .nearestFirst = &fit::kNearest5};
    const fit::TableSet greenTables{.lines = fit::kAtcLines56,
                                    .solid = fit::kAtcSolid56,
                                    .nearestFirst = &fit::kNearest5,
                                    .nearestSecond = &fit::kNearest6};
    const fit::Line<3> line = fit::fitLine<3>(block, {redOrBlueTables, greenTables, redOrBlueTables});
    const auto& [red, green, blue] = line.endpoints;
    return bc1::pack(atc::pack555(red.first, green.first, blue.first),
                     bc1::pack565(red.second, green.second, blue.second),
                     fit::remap<2>(block.selector.rows, line.mapping));
}

uint64_t plannedAtcOf(const Plans<atcOf>& plans, const etc1s::Block& block) {
    return fit::blockFromPlan<fit::kSelectorsInHighHalf>(plans.of(block), block.selector);
}

void toAtcRgb(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<atcOf> plans(surface);
    mapBlocks(surface, strip, [&](const Etc1sBlocks& blocks) { return plannedAtcOf(plans, blocks.color); });
}

void toAtcRgba(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Bc4FromEtc1s bc4Of(surface);
    const Plans<atcOf> plans(surface);
    mapBlocks(surface, strip, [&](const Etc1sBlocks& blocks) {
        return Bits128{bc4Of(blocks, kAlpha), plannedAtcOf(plans, blocks.color)};
    });
}

} // namespace

extern const Target kAtcRgbTarget{
    .name = "atc-rgb",
    .format = &kAtcRgbFormat,
    .summary = "Adreno GPUs; no alpha",
    .fromEtc1s = toAtcRgb,
    .alphaToOpaque = AlphaToOpaque::FromEtc1s,
};

extern const Target kAtcRgbaTarget{
    .name = "atc-rgba",
    .format = &kAtcRgbaFormat,
    .summary = "Adreno GPUs, with alpha",
    .fromEtc1s = toAtcRgba,
};

} // namespace texscope
