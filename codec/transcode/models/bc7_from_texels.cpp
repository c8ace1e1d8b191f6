// A model of the BC7 encoder in Basis Universal's transcoder, which can choose all eight modes but does not search.
//
// The block's variances decide which families of modes are worth a look. Each of those gets one partition or one
// rotation, and a formula predicts its error (bc7_lines.cpp). Only the winner is encoded. A flat block skips all that
// and takes mode 6. An encoder that searched, or compared real errors, would score higher than what players get.
#include "transcode/models/bc7_from_texels.h"

#include "blocks/channels.h"
#include "transcode/tables/fit_tables.h"

#include <cmath>

namespace texscope::models {
namespace {

/// What differs between opaque blocks and those with alpha. The variances are of the channel that varies most.
struct Rules {
    unsigned channels;
    unsigned stepsForWholeBlock; ///< Of power iteration.
    unsigned stepsForSubset;
    float flatBelowVariance;
    float leastVarianceToSeparate;
};
constexpr Rules kOpaqueRules{
    .channels = 3, .stepsForWholeBlock = 1, .stepsForSubset = 1, .flatBelowVariance = 20, .leastVarianceToSeparate = 2};
constexpr Rules kAlphaRules{
    .channels = 4, .stepsForWholeBlock = 4, .stepsForSubset = 2, .flatBelowVariance = 2, .leastVarianceToSeparate = 1};

constexpr float kLeastVarianceForTwoSubsets = 100;
constexpr float kLeastVarianceForThreeSubsets = 500;
/// A block that lies closer than this to one line gets no partition.
constexpr float kLeastResidual = 16;
constexpr float kLeastResidualShare = 0.004F;

/// A way to code the block, with the lines that its fit would start from.
struct Candidate {
    uint8_t mode = 6;
    uint8_t partition = 0;
    uint8_t swapsSelectors = 0;
    unsigned separateChannel = kAlpha; ///< In the modes 4 and 5.
    std::array<Line, 3> lines{};
    float predicted = 0;
};

Candidate likelier(const Candidate& first, const Candidate& second) {
    return second.predicted < first.predicted ? second : first;
}

/// The channel that follows the others too loosely to share their selectors, if there is one.
std::optional<unsigned> looseChannelOf(const Spread& spread) {
    constexpr float kAlphaFollowsFrom = 0.995F;
    constexpr float kColorFollowsFrom = 0.85F;
    constexpr float kActiveAboveVariance = 1;
    for (unsigned c = 0; c < 3; ++c) {
        if (spread.variance(kAlpha) > 0 && spread.variance(c) > 0 && spread.correlation(c, kAlpha) < kAlphaFollowsFrom)
            return kAlpha;
    }
    std::array<unsigned, 3> active{};
    unsigned count = 0;
    for (unsigned c = 0; c < 3; ++c) {
        if (spread.variance(c) > kActiveAboveVariance)
            active[count++] = c;
    }
    if (count == 2 && spread.correlation(active[0], active[1]) < kColorFollowsFrom)
        return active[0];
    if (count < 3)
        return std::nullopt;
    // For each channel, how well the other two agree.
    const std::array ofOthers = {spread.correlation(kGreen, kBlue), spread.correlation(kRed, kBlue),
                                 spread.correlation(kRed, kGreen)};
    if (std::ranges::min(ofOthers) >= kColorFollowsFrom)
        return std::nullopt;
    return static_cast<unsigned>(std::ranges::max_element(ofOthers) - ofOthers.begin());
}

/// Mode 6 between the darkest and the brightest texel.
bc7::Block flatBlock(const BlockTexels& texels, unsigned channels) {
    const auto [darkest, brightest] = std::ranges::minmax(
        texels, {}, [](Rgba color) { return 2 * color[kRed] + 4 * color[kGreen] + color[kBlue] + 4 * color[kAlpha]; });
    bc7::Block block{.mode = 6};
    fitLine(block, 0, texels, {.members = kWholeBlock, .channels = channels, .ends = {darkest, brightest}}, Refit::No);
    return block;
}

int rangeOf(const BlockTexels& texels, unsigned channel) {
    const auto [smallest, largest] = std::ranges::minmax(channelOf(texels, channel));
    return largest - smallest;
}

Candidate oneLine(const BlockTexels& texels, const Line& whole) {
    const bc7::Mode& mode = bc7::kModes[6];
    Candidate candidate{.mode = 6, .lines = {whole}, .predicted = whole.residual};
    for (unsigned c = 0; c < whole.channels; ++c)
        candidate.predicted +=
            kTexelsPerBlock * roundingNoise(mode, mode.colorBits, mode.selectorBits[0], rangeOf(texels, c));
    return candidate;
}

/// The same lines in another mode.
Candidate inMode(uint8_t number, Candidate candidate) {
    const bc7::Mode& mode = bc7::kModes[number];
    candidate.mode = number;
    candidate.predicted = 0;
    for (unsigned subset = 0; subset < mode.subsets; ++subset)
        candidate.predicted += predictedError(candidate.lines[subset], mode, mode.selectorBits[0]);
    return candidate;
}

Candidate divided(uint8_t mode, const BlockTexels& texels, const Division& division, const Rules& rules) {
    Candidate candidate{.partition = division.partition};
    for (unsigned subset = 0; subset < bc7::kModes[mode].subsets; ++subset) {
        const Spread spread = spreadOf(texels, division.subsets[subset], rules.channels);
        candidate.lines[subset] = lineThrough(texels, spread, rules.stepsForSubset);
    }
    return inMode(mode, candidate);
}

Candidate twoSubsets(const BlockTexels& texels, const Line& whole, const Rules& rules, Partitions allowed) {
    const Division division = divideInTwo(whole, allowed);
    if (rules.channels == 4)
        return divided(7, texels, division, rules);
    const Candidate finerSelectors = divided(1, texels, division, rules);
    return likelier(finerSelectors, inMode(3, finerSelectors));
}

Candidate threeSubsets(const BlockTexels& texels, const Line& whole, Partitions allowed) {
    const auto inOwnPartition = [&](uint8_t mode) {
        const unsigned count = 1U << bc7::kModes[mode].partitionBits;
        return divided(mode, texels, divideInThree(texels, whole, count, allowed), kOpaqueRules);
    };
    return likelier(inOwnPartition(0), inOwnPartition(2));
}

BlockTexels rotated(BlockTexels texels, unsigned channel) {
    for (Rgba& texel : texels)
        std::swap(texel[channel], texel[kAlpha]);
    return texels;
}

Candidate twoPlanes(const BlockTexels& texels, unsigned channel) {
    const BlockTexels turned = rotated(texels, channel);
    const Line line = lineThrough(turned, spreadOf(turned, kWholeBlock, 3), 1);
    const int range = rangeOf(texels, channel);
    const auto with = [&](uint8_t number, uint8_t swapsSelectors) {
        const bc7::Mode& mode = bc7::kModes[number];
        const float noise = roundingNoise(mode, mode.alphaBits, mode.selectorBits[1U - swapsSelectors], range);
        return Candidate{.mode = number,
                         .swapsSelectors = swapsSelectors,
                         .separateChannel = channel,
                         .lines = {line},
                         .predicted =
                             predictedError(line, mode, mode.selectorBits[swapsSelectors]) + kTexelsPerBlock * noise};
    };
    return likelier(with(5, 0), likelier(with(4, 0), with(4, 1)));
}

bc7::Block encoded(const Candidate& candidate, const BlockTexels& texels, Refit refit = Refit::Once) {
    const bc7::Mode& mode = bc7::kModes[candidate.mode];
    bc7::Block block{
        .mode = candidate.mode, .partition = candidate.partition, .swapsSelectors = candidate.swapsSelectors};
    if (mode.selectorSets() == 2) {
        block.rotation = static_cast<uint8_t>((candidate.separateChannel + 1) % 4);
        fitLine(block, 0, rotated(texels, candidate.separateChannel), candidate.lines[0], refit);
        fitSeparateChannel(block, channelOf(texels, candidate.separateChannel));
        return block;
    }
    for (unsigned subset = 0; subset < mode.subsets; ++subset)
        fitLine(block, subset, texels, candidate.lines[subset], refit);
    return block;
}

/// One of each family of modes that the block qualifies for.
struct Candidates {
    Candidate oneLine;
    std::optional<Candidate> twoSubsets{};
    std::optional<Candidate> threeSubsets{};
    std::optional<Candidate> twoPlanes{};
};

const Candidate& bestPredicted(const Candidates& candidates, bool isOpaque) {
    const Candidate* best = &candidates.oneLine;
    for (const auto* divided : {&candidates.twoSubsets, &candidates.threeSubsets}) {
        if (*divided && (*divided)->predicted < best->predicted)
            best = &**divided;
    }
    // In an opaque block, two planes compete only with mode 6.
    const bool mayHaveTwoPlanes = candidates.twoPlanes && (!isOpaque || best == &candidates.oneLine);
    if (mayHaveTwoPlanes && candidates.twoPlanes->predicted < best->predicted)
        best = &*candidates.twoPlanes;
    return *best;
}

bc7::Block bestEncoded(const Candidates& candidates, const BlockTexels& texels, unsigned channels) {
    bc7::Block best;
    int leastError = INT32_MAX;
    const auto consider = [&](const bc7::Block& block) {
        const BlockTexels decoded = bc7::decode(bc7::pack(block));
        int error = 0;
        for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
            for (unsigned c = 0; c < channels; ++c)
                error += (decoded[texel][c] - texels[texel][c]) * (decoded[texel][c] - texels[texel][c]);
        }
        if (error < leastError) {
            leastError = error;
            best = block;
        }
    };
    consider(encoded(candidates.oneLine, texels, Refit::No));
    consider(encoded(candidates.oneLine, texels));
    for (const auto* other : {&candidates.twoSubsets, &candidates.threeSubsets, &candidates.twoPlanes}) {
        if (*other)
            consider(encoded(**other, texels));
    }
    return best;
}

} // namespace

bc7::Block solidBc7(Rgba color) {
    bc7::Block block{.mode = 5};
    auto& [first, second] = block.endpoints[0];
    for (unsigned c = 0; c < 3; ++c) {
        first[c] = fit::kBc7Solid[color[c]].first;
        second[c] = fit::kBc7Solid[color[c]].second;
    }
    first[kAlpha] = second[kAlpha] = color[kAlpha];
    block.selectors[0].fill(fit::kSolidSelector);
    return block;
}

bc7::Block bc7FromTexels(const BlockTexels& texels, const Bc7Choices& choices) {
    if (texels == uniformTexels(texels[0]))
        return solidBc7(texels[0]);
    const bool isOpaque = std::ranges::all_of(texels, [](Rgba texel) { return texel[kAlpha] == 255; });
    const Rules& rules = isOpaque ? kOpaqueRules : kAlphaRules;
    const Spread spread = spreadOf(texels, kWholeBlock, rules.channels);
    const float variance =
        std::max({spread.variance(kRed), spread.variance(kGreen), spread.variance(kBlue), spread.variance(kAlpha)});
    const bool maySeparate = choices.separatesChannels && variance >= rules.leastVarianceToSeparate;
    const std::optional<unsigned> looseChannel = maySeparate ? looseChannelOf(spread) : std::nullopt;
    if (!looseChannel && variance < rules.flatBelowVariance)
        return flatBlock(texels, rules.channels);

    const Line whole = lineThrough(texels, spread, rules.stepsForWholeBlock);
    Candidates candidates{.oneLine = oneLine(texels, whole)};
    if (looseChannel)
        candidates.twoPlanes = twoPlanes(texels, *looseChannel);
    if (choices.partitions != Partitions::None && whole.residual >= kLeastResidual &&
        whole.residual > kLeastResidualShare * spread.squaredDeviation()) {
        if (variance >= kLeastVarianceForTwoSubsets)
            candidates.twoSubsets = twoSubsets(texels, whole, rules, choices.partitions);
        if (isOpaque && variance >= kLeastVarianceForThreeSubsets)
            candidates.threeSubsets = threeSubsets(texels, whole, choices.partitions);
    }
    return choices.highQuality ? bestEncoded(candidates, texels, rules.channels)
                               : encoded(bestPredicted(candidates, isOpaque), texels);
}

} // namespace texscope::models
