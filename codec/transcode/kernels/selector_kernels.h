#pragma once

#include "transcode/kernels/kernels.h"

namespace texscope::kernels {

/// The eight-value BC4 block from a channel's largest value to its smallest, with the nearest selector for each texel.
[[nodiscard]] Words fitBc4(const TexelBatch& texels, unsigned channel);

/// The best of four EAC tables, or of all for high quality, each stretched over the channel's range. Values are
/// compared in eight bits.
[[nodiscard]] Words fitEac(const TexelBatch& texels, unsigned channel, Quality quality);

} // namespace texscope::kernels
