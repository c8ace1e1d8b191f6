// The best BC6H block that we find, for surfaces that Basis Universal does not transcode.
//
// The error is the one that HDR is scored by (quality/log_psnr.cpp): the squared difference of log₂(1 + 256 v), which
// is called brightness here. A block is fitted with one subset, and with the few partitions whose subsets are nearest
// to straight. Each subset starts between its outermost texels. Then two steps take turns: the endpoints go into the
// most precise mode that holds them and each texel takes its nearest colour, and least squares gives new endpoints. At
// the end, each stored value of the best block is nudged up and down.

#include "fitting/bc6h_encoder.h"

#include "fitting/bc6h_lines.h"

#include <cmath>
#include <limits>

namespace texscope::bc6h {
namespace {

/// Brightness is linear below the inverse of this, so that black has a finite one.
constexpr float kGain = 256;
constexpr unsigned kPartitionsTried = 4;
constexpr unsigned kMostRounds = 4;
constexpr unsigned kMostNudgingPasses = 2;

struct Texels {
    Planes codes;
    Planes brightness;
    /// The square of how fast brightness changes with the code, which makes least squares in codes stand in for it.
    Planes importance;
};

struct Candidate {
    Block block;
    float error = std::numeric_limits<float>::infinity();
};

const std::vector<float>& brightnessByCode() {
    static const auto table = [] {
        std::vector<float> all(kLargestCode + 1);
        for (int code = 0; code <= kLargestCode; ++code)
            all[code] = static_cast<float>(std::log2(1 + double{kGain} * lightOfCode(code)));
        return all;
    }();
    return table;
}

Planes brightnessOf(Planes codes) {
    const std::vector<float>& table = brightnessByCode();
    for (Lanes& plane : codes) {
        for (float& value : plane)
            value = table[static_cast<int>(value)];
    }
    return codes;
}

Planes importanceOf(Planes codes) {
    // Dark values count for little, but a line that ignored them could leave them far too bright.
    constexpr float kLeastImportance = 1.0F / 256;
    for (Lanes& plane : codes) {
        for (float& value : plane) {
            const float gained = kGain * lightOfCode(static_cast<int>(value));
            const float slope = gained / (1 + gained);
            value = slope * slope + kLeastImportance;
        }
    }
    return codes;
}

Point principalAxis(const Spread& spread) {
    // The row of the widest channel cannot be at right angles to the axis, as a fixed direction could.
    const Point diagonal = spread.diagonal();
    const Point& start = spread.rows[static_cast<size_t>(std::ranges::max_element(diagonal) - diagonal.begin())];
    return spread.turned(spread.turned(start));
}

Spread spreadOfSubset(const Texels& texels, const Lanes& members) {
    return spreadOf(texels.brightness, members, centreOf(texels.brightness, members));
}

/// Gives each texel of a subset the nearest colour of its line, and returns their error. The anchor stays in the first
/// half of the line, because packing would otherwise turn the line round, and its differences might no longer fit.
float select(const Texels& texels, Block& block, unsigned subset) {
    const Mode& mode = *block.mode;
    const Planes palette = brightnessOf(paletteOf(block.lines[subset], mode.endpointBits, mode.subsets));
    const bc7::Partition& partition = bc7::partition(mode.subsets, block.partition);
    const unsigned anchor = partition.anchors[subset];
    const int count = 1 << selectorBitsFor(mode.subsets);
    // The bits of a squared distance are in the order of its value, and the lowest of them can carry the selector.
    constexpr int kSelectorMask = 15;
    std::array<int, kTexelsPerBlock> nearest;
    nearest.fill(std::numeric_limits<int>::max());
    int nearestOfAnchor = 0;
    for (int selector = 0; selector < count; ++selector) {
        for (unsigned i = 0; i < kTexelsPerBlock; ++i) {
            const auto gap = [&](unsigned c) { return texels.brightness[c][i] - palette[c][selector]; };
            const Point gaps = {gap(kRed), gap(kGreen), gap(kBlue)};
            nearest[i] = std::min(nearest[i], (std::bit_cast<int>(dot(gaps, gaps)) & ~kSelectorMask) | selector);
        }
        if (selector < count / 2)
            nearestOfAnchor = nearest[anchor];
    }
    nearest[anchor] = nearestOfAnchor;

    float error = 0;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i) {
        if (partition.subsetOf[i] != subset)
            continue;
        block.selectors[i] = static_cast<uint8_t>(nearest[i] & kSelectorMask);
        error += std::bit_cast<float>(nearest[i] & ~kSelectorMask);
    }
    return error;
}

/// Turns a line round if its anchor is nearer to the second endpoint.
Line startingNear(Line line, const Color& anchor) {
    float lead = 0;
    for (unsigned c = 0; c < 3; ++c) {
        const int rise = line[1][c] - line[0][c];
        lead += static_cast<float>(rise) * static_cast<float>(2 * anchor[c] - line[0][c] - line[1][c]);
    }
    if (lead > 0)
        std::swap(line[0], line[1]);
    return line;
}

Candidate tryLines(const Texels& texels, Sketch sketch) {
    const bc7::Partition& partition = bc7::partition(sketch.subsets, sketch.partition);
    for (unsigned subset = 0; subset < sketch.subsets; ++subset)
        sketch.lines[subset] = startingNear(sketch.lines[subset], colorAt(texels.codes, partition.anchors[subset]));
    Candidate candidate{.block = inFinestMode(sketch), .error = 0};
    for (unsigned subset = 0; subset < sketch.subsets; ++subset)
        candidate.error += select(texels, candidate.block, subset);
    return candidate;
}

Candidate fitPartition(const Texels& texels, unsigned subsets, unsigned partition) {
    Sketch sketch{.subsets = subsets, .partition = partition};
    std::array<Planes, 2> importance{};
    for (unsigned subset = 0; subset < subsets; ++subset) {
        const Lanes& members = membersOf(subsets, partition, subset);
        const Point axis = principalAxis(spreadOfSubset(texels, members));
        sketch.lines[subset] = outermost(texels.codes, members, projected(texels.brightness, axis));
        for (unsigned c = 0; c < 3; ++c)
            std::ranges::transform(texels.importance[c], members, importance[subset][c].begin(), std::multiplies());
    }
    Candidate best = tryLines(texels, sketch);
    for (unsigned round = 0; round < kMostRounds; ++round) {
        for (unsigned subset = 0; subset < subsets; ++subset)
            sketch.lines[subset] = solveLine(texels.codes, importance[subset], best.block.selectors, subsets);
        const Candidate next = tryLines(texels, sketch);
        if (next.error >= best.error)
            break;
        best = next;
    }
    return best;
}

/// The partitions that leave the least spread off their subsets' axes.
std::array<unsigned, kPartitionsTried> likeliestPartitions(const Texels& texels) {
    // Eight evenly spaced colours also miss about this share of the spread along the axis.
    constexpr float kMissedAlongAxis = 1.0F / 64;
    std::array<std::pair<float, unsigned>, kPartitions> estimates;
    for (unsigned partition = 0; partition < kPartitions; ++partition) {
        float error = 0;
        for (unsigned subset = 0; subset < 2; ++subset) {
            const Spread spread = spreadOfSubset(texels, membersOf(2, partition, subset));
            error += spread.total() - (1 - kMissedAlongAxis) * spread.along(principalAxis(spread));
        }
        estimates[partition] = {error, partition};
    }
    std::ranges::partial_sort(estimates, estimates.begin() + kPartitionsTried);
    std::array<unsigned, kPartitionsTried> partitions;
    for (unsigned i = 0; i < kPartitionsTried; ++i)
        partitions[i] = estimates[i].second;
    return partitions;
}

/// Moves each stored value of a subset's line one step either way, and keeps what helps. False if nothing did.
bool nudge(const Texels& texels, Block& block, unsigned subset) {
    const float errorBefore = select(texels, block, subset);
    float least = errorBefore;
    for (unsigned end = 0; end < 2; ++end) {
        for (unsigned c = 0; c < 3; ++c) {
            for (const int step : {-1, 1}) {
                Block moved = block;
                const int value = moved.lines[subset][end][c] += step;
                if (value < 0 || value >= 1 << block.mode->endpointBits || !fitsMode(moved))
                    continue;
                if (const float error = select(texels, moved, subset); error < least) {
                    least = error;
                    block = moved;
                    break;
                }
            }
        }
    }
    return least < errorBefore;
}

Block fitBest(const Planes& codes) {
    const Texels texels{.codes = codes, .brightness = brightnessOf(codes), .importance = importanceOf(codes)};
    Candidate best = fitPartition(texels, 1, 0);
    for (const unsigned partition : likeliestPartitions(texels)) {
        if (const Candidate candidate = fitPartition(texels, 2, partition); candidate.error < best.error)
            best = candidate;
    }
    for (unsigned subset = 0; subset < best.block.mode->subsets; ++subset) {
        for (unsigned pass = 0; pass < kMostNudgingPasses; ++pass) {
            if (!nudge(texels, best.block, subset))
                break;
        }
    }
    return best.block;
}

} // namespace
} // namespace texscope::bc6h

namespace texscope::fitting {

Bits128 encodeBc6h(const FloatBlockTexels& texels) {
    const bc6h::Planes codes = bc6h::codesOf(texels);
    return bc6h::isSolid(codes) ? bc6h::packSolid(bc6h::colorAt(codes, 0)) : bc6h::pack(bc6h::fitBest(codes));
}

} // namespace texscope::fitting
