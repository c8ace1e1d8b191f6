#pragma once

#include "transcode/kernels/kernels.h"

namespace texscope::kernels {

/// The sum of each channel over 2×2 texels.
struct QuarterSum {
    Batch redAndBlue; ///< Red is in the low 16 bits, and blue in the high ones.
    Batch green;
};

enum Quarter : uint8_t { kTopLeft, kTopRight, kBottomLeft, kBottomRight };
using QuarterSums = std::array<QuarterSum, 4>;

/// Two quarters add up to a half of an ETC1 block, whichever way the block is split.
[[nodiscard]] QuarterSums sumQuarters(const TexelBatch& texels);

struct EtcHalves {
    /// For each half, the widened base colour in three bytes and the intensity table in the fourth.
    std::array<Batch, 2> colors{};
    Batch isFlipped{}; ///< 1 if the halves lie one above the other.
};

/// The last four bytes of each ETC1 block, in place. Each texel takes the colour of its half that is nearest in luma.
[[nodiscard]] Words chooseEtcSelectors(const TexelBatch& texels, const EtcHalves& halves);

} // namespace texscope::kernels
