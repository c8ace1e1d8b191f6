// Chooses the mode of a UASTC block (Khronos Data Format Specification, "Universal ASTC Compressed Texture Images").
//
// Each mode that suits the block is fitted with `LineFitter` and decoded, and the cheapest is kept. The simple modes go
// first. A mode is skipped if its bits alone cost more than the best so far, which is common when bits are dear.
#include "encode/uastc/modes.h"

#include "fitting/block_texels.h"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace texscope::uastc {
namespace {

using namespace fitting;

/// One mode each for RGB, for luminance and alpha, and for RGBA. With `kAlphaPlaneModes`, they are all that a draft
/// has.
constexpr std::array<uint8_t, 3> kFirstOneLineModes = {0, 15, 12};
/// These share the bits between endpoints and weights in other ways.
constexpr std::array<uint8_t, 5> kOtherOneLineModes = {5, 18, 1, 10, 14};
/// Modes of two planes. Alpha is the channel that most often needs the second, so it is tried first.
constexpr std::array<uint8_t, 2> kAlphaPlaneModes = {17, 11};
constexpr std::array<uint8_t, 3> kAnyPlaneModes = {6, 11, 13};
/// These share one list of partitions.
constexpr std::array<uint8_t, 4> kTwoSubsetModes = {2, 4, 9, 16};
/// These have a list each.
constexpr std::array<uint8_t, 2> kOwnPartitionModes = {7, 3};

/// Estimates of sizes after Zstandard. A byte in use is taken to stay 8 bits, and the zeros that fill a block to
/// shrink.
constexpr unsigned kBitsOfZeroByte = 3;
constexpr float kSolidBlockBits = 72;

float estimatedBitsOf(const Mode& mode) {
    // The anchor of each subset has one bit less.
    const unsigned weightBits = (kTexelsPerBlock * mode.weightBits - mode.subsets()) * mode.planes;
    const unsigned usedBytes = (bitsBeforeWeights(mode) + weightBits + 7) / 8;
    const unsigned zeroBytes = unsigned{sizeof(Bits128)} - usedBytes;
    return static_cast<float>(8 * usedBytes + kBitsOfZeroByte * zeroBytes);
}

Bytes weightsOfMode(const Mode& mode) {
    // The solid mode has no weights, and ASTC no range of one level.
    const unsigned levels = 1U << mode.weightBits;
    return Bytes(astc::weightValues(astc::rangeWithLevels(std::max(levels, 2U)))).first(levels);
}

Bytes endpointValuesOfMode(const Mode& mode) {
    return Bytes(astc::endpointValues(astc::rangeWithLevels(mode.endpointLevels))).first(mode.endpointLevels);
}

/// What fitting needs to know of a mode.
struct ModeTables {
    explicit ModeTables(const Mode& mode)
        : weights(weightsOfMode(mode)), endpoints(endpointValuesOfMode(mode)), bits(estimatedBitsOf(mode)) {
        const Bytes values = endpointValuesOfMode(mode);
        for (size_t stored = 0; stored < values.size(); ++stored)
            storedOfValue[values[stored]] = static_cast<uint8_t>(stored);
        for (const Pattern& pattern : patternsOf(mode))
            partitions.push_back(masksOf(astc::partitionPattern(mode.subsets(), pattern.astcSeed)));
    }

    [[nodiscard]] EndpointPair round(const Line& line) const {
        EndpointPair rounded;
        for (unsigned c = 0; c < 4; ++c)
            endpoints.round(line, c, endpoints, rounded);
        return rounded;
    }

    WeightScale weights;
    EndpointScale endpoints;
    float bits;
    std::array<uint8_t, 256> storedOfValue{};
    std::vector<PartitionMasks> partitions;
};

const ModeTables& tablesOf(uint8_t mode) {
    static const std::vector<ModeTables> all(kModes.begin(), kModes.end());
    return all[mode];
}

/// The part of a block that one line serves.
struct LineScope {
    unsigned subset = 0;
    unsigned plane = 0;
    TexelMask members = kAllTexels;
    ChannelMask channels = kAllChannels;
};

/// The first texel of a subset is its anchor, whose weight is stored without its top bit ("anchor_indices" in the
/// specification). If that bit is set, the line is reversed, which gives the same colours.
void storeLine(Block& block, const LineScope& scope, const LineFit& fit) {
    const Mode& mode = kModes[block.mode];
    const auto lastSelector = static_cast<uint8_t>((1U << mode.weightBits) - 1);
    const bool isReversed = fit.selectors[std::countr_zero(scope.members)] > lastSelector / 2;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i) {
        if (contains(scope.members, i))
            block.interpolated.setWeight(scope.plane, i,
                                         isReversed ? lastSelector - fit.selectors[i] : fit.selectors[i]);
    }

    const std::array<uint8_t, 256>& storedOfValue = tablesOf(block.mode).storedOfValue;
    for (unsigned storedChannel = 0; storedChannel < mode.channels; ++storedChannel) {
        const unsigned channel = mode.channels == 2 && storedChannel == 1 ? kAlpha : storedChannel;
        if (!contains(scope.channels, channel))
            continue;
        const unsigned first = (scope.subset * mode.channels + storedChannel) * 2;
        for (unsigned end = 0; end < 2; ++end)
            block.interpolated.endpoints[first + end] =
                storedOfValue[fit.endpoints[isReversed ? 1 - end : end][channel]];
    }
}

bool isExactlyGrey(Rgba texel) {
    return texel[kRed] == texel[kGreen] && texel[kRed] == texel[kBlue];
}

} // namespace

ModeSearch::ModeSearch(const BlockTexels& texels, const Settings& settings)
    : texels_(texels), settings_(settings), fitter_(texels, settings.metric),
      principalLine_(fitter_.principalLine(kAllTexels, kAllChannels)), isOpaque_(isOpaque(texels)),
      isGrey_(std::ranges::all_of(texels, isExactlyGrey)), bestCost_(FLT_MAX) {}

void ModeSearch::tryModes() {
    trySolid();
    tryOneLine(kFirstOneLineModes);
    tryAlphaPlane();
    if (settings_.isDraft)
        return;
    tryOneLine(kOtherOneLineModes);
    if (!isGrey_)
        tryEachSecondPlane();
    tryPartitions();
}

void ModeSearch::trySolid() {
    Block block{.mode = kSolidMode};
    for (unsigned c = 0; c < 4; ++c) {
        unsigned sum = 0;
        for (const Rgba texel : texels_)
            sum += texel[c];
        block.solidColor[c] = static_cast<uint8_t>((sum + kTexelsPerBlock / 2) / kTexelsPerBlock);
    }
    offer(block, kSolidBlockBits);
}

void ModeSearch::tryOneLine(std::span<const uint8_t> modes) {
    for (const uint8_t mode : modes) {
        if (isWorthTrying(mode))
            tryMode(mode, 0, astc::kNoSecondPlane);
    }
}

void ModeSearch::tryAlphaPlane() {
    for (const uint8_t mode : kAlphaPlaneModes) {
        if (isWorthTrying(mode))
            tryMode(mode, 0, kAlpha);
    }
}

void ModeSearch::tryEachSecondPlane() {
    for (const uint8_t mode : kAnyPlaneModes) {
        if (!isWorthTrying(mode))
            continue;
        for (uint8_t channel = 0; channel < kModes[mode].channels; ++channel)
            tryMode(mode, 0, channel);
    }
}

void ModeSearch::tryPartitions() {
    std::optional<std::array<size_t, 2>> bestShared;
    for (const uint8_t mode : kTwoSubsetModes) {
        if (!isWorthTrying(mode))
            continue;
        if (!bestShared)
            bestShared = fitter_.bestPartitions(tablesOf(mode).partitions);
        for (const size_t partition : *bestShared)
            tryMode(mode, partition, astc::kNoSecondPlane);
    }
    for (const uint8_t mode : kOwnPartitionModes) {
        if (isWorthTrying(mode))
            tryMode(mode, fitter_.bestPartitions(tablesOf(mode).partitions)[0], astc::kNoSecondPlane);
    }
}

void ModeSearch::tryMode(uint8_t mode, size_t partition, uint8_t secondPlaneChannel) {
    const ModeTables& tables = tablesOf(mode);
    const auto roundLine = [&](const Line& line) { return tables.round(line); };
    const auto second =
        static_cast<ChannelMask>(secondPlaneChannel == astc::kNoSecondPlane ? 0 : 1U << secondPlaneChannel);
    const std::array<ChannelMask, 2> channelsOfPlane = {static_cast<ChannelMask>(kAllChannels ^ second), second};

    Block block = blockOfMode(mode, partition);
    block.interpolated.secondPlaneChannel = secondPlaneChannel;
    for (unsigned subset = 0; subset < kModes[mode].subsets(); ++subset) {
        const TexelMask members = tables.partitions.empty() ? kAllTexels : tables.partitions[partition][subset];
        for (unsigned plane = 0; plane < kModes[mode].planes; ++plane) {
            const ChannelMask channels = channelsOfPlane[plane];
            const bool isWholeBlock = members == kAllTexels && channels == kAllChannels;
            const Line line = isWholeBlock ? principalLine_ : fitter_.principalLine(members, channels);
            storeLine(block, {.subset = subset, .plane = plane, .members = members, .channels = channels},
                      fitter_.fit(members, channels, line, tables.weights, roundLine));
        }
    }
    offer(block, tables.bits);
}

bool ModeSearch::tryWeights(uint8_t mode, const BlockValues& selectors, float bits) {
    ASSERT(hasOneLine(kModes[mode]));
    const ModeTables& tables = tablesOf(mode);
    const EndpointPair endpoints = tables.round(fitter_.solve(kAllTexels, selectors, tables.weights));
    Block block = blockOfMode(mode, 0);
    storeLine(block, {}, {.endpoints = endpoints, .selectors = selectors});
    return offer(block, bits);
}

bool ModeSearch::offer(const Block& block, float bits) {
    const float cost = fitter_.errorOf(block.texels()) + settings_.bitPrice * bits;
    if (cost >= bestCost_)
        return false;
    bestCost_ = cost;
    best_ = block;
    return true;
}

bool ModeSearch::isWorthTrying(uint8_t mode) const {
    return suits(mode) && settings_.bitPrice * tablesOf(mode).bits < bestCost_;
}

Lanes ModeSearch::offsetsAlongLine() const {
    Lanes offsets = fitter_.positionsOn(principalLine_, kAllChannels);
    const float mean = meanOf(offsets);
    const float length = fitter_.lengthOf(principalLine_);
    for (float& offset : offsets)
        offset = (offset - mean) * length;
    return offsets;
}

} // namespace texscope::uastc
