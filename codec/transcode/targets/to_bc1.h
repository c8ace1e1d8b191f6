#pragma once

#include "transcode/kernels/uastc_batch.h"
#include "transcode/strip.h"

namespace texscope {

/// Whether a block may have equal colours. That is BC1's three-colour mode, which GPUs read differently inside BC3.
enum class ThreeColor : uint8_t { Forbidden, Allowed };

[[nodiscard]] uint64_t bc1Of(const etc1s::Block& block, ThreeColor threeColor);
template <ThreeColor Kind>
uint64_t bc1PlanOf(const etc1s::Block& block) {
    return bc1Of(block, Kind);
}
/// Never has three colours.
[[nodiscard]] kernels::Words bc1Of(const UastcBatch& batch);

} // namespace texscope
