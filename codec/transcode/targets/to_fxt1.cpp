// ETC1S to FXT1. A block of 8×4 texels in the mode CC_MIXED is two halves with endpoints in 565 and selectors of two
// bits, so each half is the BC1 transcode of one ETC1S block.
#include "blocks/legacy/fxt1.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"
#include "transcode/targets/to_bc1.h"

namespace texscope {
namespace {

fxt1::Half halfOf(const etc1s::Block& block) {
    // FXT1 stores selectors in their order along the line, so BC1's order is undone.
    constexpr fit::SelectorMapping kSelectorOfStored = {0, 3, 1, 2};
    const uint64_t bc1 = bc1Of(block, ThreeColor::Forbidden);
    const uint32_t selectors = fit::remap<2>(static_cast<uint32_t>(bc1 >> 32), kSelectorOfStored);
    return {bitsOf(bc1, 0, 16), bitsOf(bc1, 16, 16), selectors};
}

void toFxt1(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<halfOf> plans(surface);
    const size_t halvesAcross = surface.color->blocksAcross;
    const size_t blocksAcross = kFxt1Format.blocksAcross(surface.width);
    const auto halfAt = [&](size_t x, size_t y) {
        const etc1s::Block block = blockAt(surface, y * halvesAcross + x).color;
        const auto& [first, second, planSelectors] = plans.of(block);
        return fxt1::Half{first, second, fit::remapAsPlanned(planSelectors, block.selector.rows)};
    };
    for (size_t y = strip.rows.first; y < strip.rows.end(); ++y) {
        for (size_t x = 0; x < halvesAcross; x += 2) {
            const auto right = x + 1 < halvesAcross ? std::optional(halfAt(x + 1, y)) : std::nullopt;
            store(&strip.out[(y * blocksAcross + x / 2) * sizeof(Bits128)], fxt1::packMixed(halfAt(x, y), right));
        }
    }
}

} // namespace

extern const Target kFxt1Target{
    .name = "fxt1",
    .format = &kFxt1Format,
    .summary = "Older Intel and 3dfx GPUs; no alpha",
    .fromEtc1s = toFxt1,
    .alphaToOpaque = AlphaToOpaque::FromEtc1s,
};

} // namespace texscope
