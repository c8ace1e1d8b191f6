// Encodes ETC1 and ETC2 colour blocks.
//
// For both layouts of the halves, each half is first fitted alone with five bits a channel. If the differential mode
// can hold the two base colours, that is the result. Otherwise either colour is pulled within reach of the other, and
// the individual mode, with four bits, is tried too. ETC2 adds one more candidate, a least-squares plane.
#include "fitting/block_encoders.h"

#include "blocks/etc/etc.h"
#include "fitting/block_texels.h"
#include "fitting/endpoint_model.h"

#include <algorithm>

namespace texscope::fitting {
namespace {

/// A block fits up to eight halves, so each gets fewer rounds than a whole BC1 block does.
constexpr unsigned kRoundsForHalf = 2;

using HalfFits = std::array<BlockFit, 2>;
enum class EtcMode : uint8_t { Individual, Differential };

etc::Color baseColorOf(const BlockFit& fit) {
    return {fit.endpoint[kRed], fit.endpoint[kGreen], fit.endpoint[kBlue]};
}

struct BestBlock {
    int64_t error = INT64_MAX;
    uint64_t bits = 0;

    void offer(const HalfFits& fits, EtcMode mode, HalfLayout layout) {
        if (fits[0].error + fits[1].error >= error)
            return;
        error = fits[0].error + fits[1].error;
        BlockValues selectors;
        for (unsigned half = 0; half < 2; ++half) {
            for (unsigned i = 0; i < kTexelsInHalf; ++i)
                selectors[texelOfHalf(half, i, layout)] = fits[half].selectors[i];
        }
        bits = etc::packSelectors(selectors) |
               etc::packColors({.base = {baseColorOf(fits[0]), baseColorOf(fits[1])},
                                .table = {fits[0].endpoint[kEtcTableField], fits[1].endpoint[kEtcTableField]},
                                .differential = mode == EtcMode::Differential,
                                .flipped = layout == HalfLayout::Stacked});
    }
};

/// Moves the base colour of one half just far enough for the differential mode to hold both.
BlockFit pulledWithinReach(const HalfFits& fits, unsigned half, const BlockTexels& texels, const Metric& metric) {
    QuantisedEndpoints endpoint = fits[half].endpoint;
    for (unsigned c = 0; c < 3; ++c) {
        const int other = fits[1 - half].endpoint[c];
        const int lowest = half == 1 ? other + kLeastEtcDifference : other - kMostEtcDifference;
        const int highest = half == 1 ? other + kMostEtcDifference : other - kLeastEtcDifference;
        endpoint[c] = static_cast<uint8_t>(std::clamp<int>(endpoint[c], lowest, highest));
    }
    return withBestSelectors(kEtcModel, metric, Points(texels, metric), endpoint);
}

/// One channel of a planar block: its stored values at the first texel, four texels to the right and four down.
struct PlanarChannel {
    uint64_t origin;
    uint64_t horizontal;
    uint64_t vertical;
};

/// The least-squares plane. On a square grid its mean and its two slopes are independent of each other.
PlanarChannel fitPlane(const BlockTexels& texels, unsigned channel) {
    constexpr float kMiddle = 1.5F;
    constexpr float kSquaredOffsets = 20; ///< The sum of (x - kMiddle)² over the 16 texels.
    float mean = 0;
    float slopeX = 0;
    float slopeY = 0;
    for (unsigned y = 0; y < 4; ++y) {
        for (unsigned x = 0; x < 4; ++x) {
            const float value = texels[4 * y + x][channel];
            mean += value / kTexelsPerBlock;
            slopeX += value * (static_cast<float>(x) - kMiddle) / kSquaredOffsets;
            slopeY += value * (static_cast<float>(y) - kMiddle) / kSquaredOffsets;
        }
    }
    const float origin = mean - kMiddle * (slopeX + slopeY);
    const int largest = channel == kGreen ? 127 : 63;
    return {.origin = narrowRounded(origin, largest),
            .horizontal = narrowRounded(origin + 4 * slopeX, largest),
            .vertical = narrowRounded(origin + 4 * slopeY, largest)};
}

/// The layout is that of the Khronos Data Format Specification, "Format RGB ETC2", for the planar mode.
uint64_t encodePlanar(const BlockTexels& texels) {
    const PlanarChannel red = fitPlane(texels, kRed);
    const PlanarChannel green = fitPlane(texels, kGreen);
    const PlanarChannel blue = fitPlane(texels, kBlue);
    constexpr uint64_t kDifferentialBit = uint64_t{1} << 33;
    uint64_t word = kDifferentialBit;
    word |= red.origin << 57;
    word |= (green.origin >> 6) << 56 | (green.origin & 63) << 49;
    word |= (blue.origin >> 5) << 48 | (blue.origin >> 3 & 3) << 43 | (blue.origin & 7) << 39;
    word |= (red.horizontal >> 1) << 34 | (red.horizontal & 1) << 32 | green.horizontal << 25 | blue.horizontal << 19;
    word |= red.vertical << 13 | green.vertical << 6 | blue.vertical;

    // A decoder first reads the block as a differential one. It is planar if base plus difference is within 0 to 31 for
    // red and green, but not for blue. The spare bits see to that. Those of red and green are the top bits of their
    // bases, and are set if the difference is negative.
    word |= (word >> 58 & 1) << 63;
    word |= (word >> 50 & 1) << 55;
    // Those of blue either make a small base go below 0, or a large one above 31.
    constexpr uint64_t kNegativeBlueDifference = uint64_t{1} << 42;
    constexpr uint64_t kLargeBlueBase = uint64_t{7} << 45;
    const bool canGoBelowZero = bitsOf(word, 43, 2) + bitsOf(word, 40, 2) < 4;
    word |= canGoBelowZero ? kNegativeBlueDifference : kLargeBlueBase;
    return byteSwap(word);
}

float errorOf(uint64_t block, const BlockTexels& texels, const Metric& metric) {
    const BlockTexels decoded = etc::decode(block);
    float error = 0;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i)
        error += squaredDistance(metric.map(decoded[i]), metric.map(texels[i]));
    return error;
}

} // namespace

uint64_t encodeEtc1(const BlockTexels& texels, const Metric& metric, bool isDraft) {
    const unsigned rounds = isDraft ? 0 : kRoundsForHalf;
    BestBlock best;
    for (const HalfLayout layout : kHalfLayouts) {
        const std::array halves = {halfTwice(texels, 0, layout), halfTwice(texels, 1, layout)};
        const auto fitBoth = [&](const EndpointModel& model) {
            return HalfFits{fitBlock(model, metric, halves[0], rounds), fitBlock(model, metric, halves[1], rounds)};
        };
        const HalfFits fits = fitBoth(kEtcModel);
        const BlockFit second = pulledWithinReach(fits, 1, halves[1], metric);
        best.offer({fits[0], second}, EtcMode::Differential, layout);
        if (second.endpoint == fits[1].endpoint)
            continue;
        best.offer({pulledWithinReach(fits, 0, halves[0], metric), fits[1]}, EtcMode::Differential, layout);
        best.offer(fitBoth(kEtcIndividualModel), EtcMode::Individual, layout);
    }
    return best.bits;
}

uint64_t encodeEtc2(const BlockTexels& texels, const Metric& metric, bool isDraft) {
    const uint64_t etc1 = encodeEtc1(texels, metric, isDraft);
    const uint64_t planar = encodePlanar(texels);
    return errorOf(planar, texels, metric) < errorOf(etc1, texels, metric) ? planar : etc1;
}

} // namespace texscope::fitting
