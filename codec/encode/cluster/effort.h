// The constants by which the clustering trades speed for quality. Any value gives a valid file.
#pragma once

#include "encode/cluster/quantiser.h"

namespace texscope::cluster {

/// Rounds of assigning and refitting. Each searches the codebooks anew for every block, so the time grows in step with
/// their number. Each further round gains about 0.05 dB.
inline constexpr unsigned kUsualRounds = 3;
/// A low price for a bit means that the user wants the best quality, so that small gain is taken if the job is small.
inline constexpr unsigned kThoroughRounds = 5;
inline constexpr float kThoroughBelowBitPrice = 5 * Metric::kUnit;
inline constexpr size_t kMostThoroughBlocks = size_t{512} * 512; ///< 2048×2048 texels.

/// Decides for how many of a block's candidate endpoints the whole selector codebook is searched.
///
/// No selector set fits a block perfectly, so the best candidate so far costs some excess above its lower bound.
/// Another candidate is expected to have this share of that excess, and is searched only if it would still win.
/// At 0, every candidate that could win is searched. At 1, only those with a lower bound below the best one's are.
inline constexpr float kExpectedSelectorExcess = 0.8F;

struct Effort {
    unsigned rounds;
    /// Every search reads a whole codebook, so these bound the time that a block takes.
    size_t mostEndpoints;
    size_t mostSeededSelectorSets;
    /// The first selector sets are made from a sample of about this many blocks.
    size_t sampledBlocks;
    bool splitsBlocks;
};

/// For a preview that must follow a slider.
inline constexpr Effort kDraftEffort{
    .rounds = 1, .mostEndpoints = 512, .mostSeededSelectorSets = 1024, .sampledBlocks = 1 << 13, .splitsBlocks = false};

[[nodiscard]] inline Effort effortFor(const Job& job, size_t blockCount) {
    if (job.isDraft)
        return kDraftEffort;
    const bool isThorough = job.bitPrice < kThoroughBelowBitPrice && blockCount <= kMostThoroughBlocks;
    // Seeding adds a uniform selector set for each of the palette's colours, and those must fit too.
    return {.rounds = isThorough ? kThoroughRounds : kUsualRounds,
            .mostEndpoints = 4096,
            .mostSeededSelectorSets = job.syntax.mostSelectorSets - job.model.colorCount,
            .sampledBlocks = 1 << 17,
            .splitsBlocks = job.syntax.splitsBlocks};
}

} // namespace texscope::cluster
