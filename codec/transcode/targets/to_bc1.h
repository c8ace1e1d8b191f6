#pragma once

#include "transcode/kernels/decoded_batch.h"
#include "transcode/kernels/uastc_batch.h"
#include "transcode/plans/plans.h"
#include "transcode/plans/remap.h"
#include "transcode/strip.h"

namespace texscope {

/// Whether a block may have equal endpoints. That is BC1's three-colour mode, which GPUs read differently inside BC3.
enum class ThreeColor : uint8_t { Forbidden, Allowed };

[[nodiscard]] uint64_t bc1Of(const etc1s::Block& block, ThreeColor threeColor);
/// These never give a block in the three-colour mode.
[[nodiscard]] kernels::Words bc1Of(const UastcBatch& batch, kernels::Quality quality = kernels::Quality::Usual);
[[nodiscard]] kernels::Words bc1Of(const DecodedBatch& batch, kernels::Quality quality);

/// Gives what `bc1Of` does for the blocks of a surface, from plans.
template <ThreeColor Rule>
class Bc1FromEtc1s {
public:
    explicit Bc1FromEtc1s(const etc1s::IndexedSurface& surface) : plans_(surface) {}

    uint64_t operator()(const Etc1sBlocks& blocks) const {
        return fit::blockFromPlan<fit::kSelectorsInHighHalf>(plans_.of(blocks.color), blocks.color.selector);
    }

private:
    static uint64_t planOf(const etc1s::Block& probe) { return bc1Of(probe, Rule); }

    Plans<planOf> plans_;
};

} // namespace texscope
