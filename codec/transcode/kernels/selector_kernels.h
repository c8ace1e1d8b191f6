#pragma once

#include "blocks/vector/batch.h"

#include <vector>

/// The transcodes from UASTC that choose a code for each texel, many blocks at a time.
namespace texscope::kernels {

using Words = std::array<uint64_t, kBatch>;

/// The eight-value block from a channel's largest value to its smallest, with the nearest code for each texel.
[[nodiscard]] Words fitBc4(const TexelBatch& texels, unsigned channel);
/// Tries four tables, each stretched over the channel's range, as eight-bit values.
[[nodiscard]] Words fitEac(const TexelBatch& texels, unsigned channel);

struct EtcHalves {
    /// The widened base colour in three bytes, and the table in the fourth.
    std::array<Batch, 2> colors{};
    Batch isFlipped{};
};
/// Red and blue, and then green, sixteen bits apart: of the top left quarter, the top right one, and so on.
using QuarterSums = std::array<std::array<Batch, 2>, 4>;
[[nodiscard]] QuarterSums sumQuarters(const TexelBatch& texels);
/// The last four bytes of each ETC1 block, by luma.
[[nodiscard]] Words chooseEtcSteps(const TexelBatch& texels, const EtcHalves& halves);

/// Replaces each texel by the sum of its channels. Gives each block's smallest and largest values, as texels.
[[nodiscard]] std::array<Batch, 2> toBrightness(TexelBatch& texels, bool withAlpha);

/// PVRTC1's brightness for a row of words: at A and at B, with the two words that wrap round and `kBatch` spare
/// entries, and at each texel.
struct BrightnessRow {
    std::array<std::vector<int32_t>, 2> ends;
    std::vector<TexelBatch> texels;
};
/// For each texel of the middle row, the step whose brightness is nearest to its own.
void choosePvrtcSteps(const std::array<const BrightnessRow*, 3>& rows, std::span<Batch> steps);

} // namespace texscope::kernels
