#include "blocks/legacy/fxt1.h"
#include "transcode/plans/etc1s_fit.h"
#include "transcode/plans/plans.h"
#include "transcode/target.h"
#include "transcode/targets/to_bc1.h"

namespace texscope {
namespace {

/// Each half is the block's BC1 transcode.
fxt1::Half halfOf(const etc1s::Block& block) {
    constexpr fit::Mapping kSelectorOfStored = {0, 3, 1, 2};
    const uint64_t bc1 = bc1Of(block, ThreeColor::Forbidden);
    return {bitsOf(bc1, 0, 16), bitsOf(bc1, 16, 16),
            fit::recode<2>(static_cast<uint32_t>(bc1 >> 32), kSelectorOfStored)};
}

void toFxt1(const etc1s::IndexedSurface& surface, const Strip& strip) {
    const Plans<halfOf> plans(surface);
    const size_t across = surface.color->blocksAcross;
    const size_t pairs = kFxt1Format.blocksAcross(surface.width);
    for (size_t y = strip.rows.first; y < strip.rows.end(); ++y) {
        for (size_t x = 0; x < across; x += 2) {
            const auto halfAt = [&](size_t column) {
                const etc1s::Block block = blockAt(surface, y * across + column).color;
                const fxt1::Half& plan = plans.of(block);
                return fxt1::Half{plan.first, plan.second, fit::recodeAs(plan.steps, block.selector.rows)};
            };
            store(&strip.out[(y * pairs + x / 2) * sizeof(Bits128)],
                  fxt1::packMixed(halfAt(x), x + 1 < across ? std::optional(halfAt(x + 1)) : std::nullopt));
        }
    }
}

} // namespace

extern const Target kFxt1Target{"fxt1", &kFxt1Format, "Older Intel and 3dfx GPUs; no alpha",
                                toFxt1, nullptr,      AlphaToOpaque::FromEtc1s};

} // namespace texscope
