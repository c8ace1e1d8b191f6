// Encodes BC7 blocks (Khronos Data Format Specification, "BPTC Compressed Texture Image Formats", "BC7").
//
// It tries the modes from the simplest on, decodes each candidate, and keeps the one with the least error. Mode 6, with
// one line and 16 weights, serves a smooth block alone. Modes 4 and 5 give one channel weights of its own. The rest
// divide the texels into subsets, and only the partitions that `bestPartitions` ranks first are fitted.
#include "fitting/block_encoders.h"

#include "blocks/bc/bc7.h"
#include "fitting/block_texels.h"
#include "fitting/line_fit.h"

#include <algorithm>
#include <cfloat>

namespace texscope::fitting {
namespace {

/// The search ends below this error, at which the texels are off by about a quarter of a byte's step.
constexpr float kGoodEnoughError = 1;
/// The modes with three subsets have coarse endpoints, so they are tried only if the texels are off by a step or more.
constexpr float kLeastErrorForThreeSubsets = 16;

constexpr unsigned kPartitionCount = 64;
/// Mode 0 has only four bits for its partition.
constexpr unsigned kMode0PartitionCount = 16;

const WeightScale& weightScale(unsigned selectorBits) {
    constexpr unsigned kFewestBits = 2;
    constexpr unsigned kMostBits = 4;
    static const auto scales = [] {
        std::vector<WeightScale> all;
        for (unsigned bits = kFewestBits; bits <= kMostBits; ++bits) {
            ByteBuffer weights;
            for (uint32_t selector = 0; selector < 1U << bits; ++selector)
                weights.push_back(static_cast<uint8_t>(bc7::weight(selector, bits)));
            all.emplace_back(weights);
        }
        return all;
    }();
    return scales[selectorBits - kFewestBits];
}

/// In place of the value of a P-bit, which is one more low bit that all channels of an endpoint share.
constexpr unsigned kNoPBit = 2;

ByteBuffer endpointValues(unsigned bits, unsigned pBit) {
    const bool hasPBit = pBit != kNoPBit && bits < 8;
    ByteBuffer values;
    for (uint32_t stored = 0; stored < 1U << bits; ++stored)
        values.push_back(hasPBit ? widen(stored << 1 | pBit, bits + 1) : widen(stored, bits));
    return values;
}

const EndpointScale& endpointScale(unsigned channelBits, unsigned pBit) {
    constexpr unsigned kFewestBits = 4;
    constexpr unsigned kMostBits = 8;
    static const auto scales = [] {
        std::vector<std::array<EndpointScale, 3>> all;
        for (unsigned bits = kFewestBits; bits <= kMostBits; ++bits)
            all.push_back({EndpointScale(endpointValues(bits, 0)), EndpointScale(endpointValues(bits, 1)),
                           EndpointScale(endpointValues(bits, kNoPBit))});
        return all;
    }();
    return scales[channelBits - kFewestBits][pBit];
}

std::span<const PartitionMasks> partitionsInto(unsigned subsets) {
    static const auto partitions = [] {
        std::array<std::array<PartitionMasks, kPartitionCount>, 2> all{};
        for (unsigned count = 2; count <= 3; ++count) {
            for (unsigned partition = 0; partition < kPartitionCount; ++partition)
                all[count - 2][partition] = masksOf(bc7::partition(count, partition).subsetOf);
        }
        return all;
    }();
    return partitions[subsets - 2];
}

/// The P-bits of the two endpoints.
using PBits = std::array<unsigned, 2>;

std::span<const PBits> pBitChoices(const bc7::Mode& mode, bool isOpaqueBlock) {
    static constexpr std::array<PBits, 1> kNone = {{{kNoPBit, kNoPBit}}};
    static constexpr std::array<PBits, 1> kBothSet = {{{1, 1}}};
    static constexpr std::array<PBits, 2> kShared = {{{0, 0}, {1, 1}}};
    static constexpr std::array<PBits, 4> kSeparate = {{{0, 0}, {1, 0}, {0, 1}, {1, 1}}};
    if (mode.parity == bc7::Parity::None)
        return kNone;
    // An opaque block must stay opaque, and alpha reaches 255 only with its P-bit set.
    if (isOpaqueBlock && mode.alphaBits != 0)
        return kBothSet;
    if (mode.parity == bc7::Parity::PerSubset)
        return kShared;
    return kSeparate;
}

unsigned bitsOfChannel(const bc7::Mode& mode, unsigned channel) {
    return channel == kAlpha ? mode.alphaBits : mode.colorBits;
}

EndpointPair roundForMode(const bc7::Mode& mode, const Line& line, bool isOpaqueBlock) {
    const unsigned channels = mode.alphaBits != 0 ? 4 : 3;
    EndpointPair best{};
    float leastError = FLT_MAX;
    for (const PBits& pBits : pBitChoices(mode, isOpaqueBlock)) {
        EndpointPair rounded = {Rgba{0, 0, 0, 255}, Rgba{0, 0, 0, 255}};
        float error = 0;
        for (unsigned c = 0; c < channels; ++c) {
            const unsigned bits = bitsOfChannel(mode, c);
            error += endpointScale(bits, pBits[0]).round(line, c, endpointScale(bits, pBits[1]), rounded);
        }
        best = error < leastError ? rounded : best;
        leastError = std::min(leastError, error);
    }
    return best;
}

/// The endpoints are decoded values, whose top bits are the stored ones and whose next bit is the P-bit.
void setEndpoints(bc7::Block& block, unsigned subset, const EndpointPair& endpoints) {
    const bc7::Mode& mode = bc7::kModes[block.mode];
    for (unsigned end = 0; end < 2; ++end) {
        for (unsigned c = 0; c < 4; ++c)
            block.endpoints[subset][end][c] = static_cast<uint8_t>(endpoints[end][c] >> (8 - bitsOfChannel(mode, c)));
        if (mode.parity != bc7::Parity::None)
            block.parity[subset][end] = endpoints[end][kRed] >> (7 - mode.colorBits) & 1;
    }
}

/// BC7's rotation: one channel changes places with alpha. Doing it twice undoes it.
template <class Color>
std::array<Color, 2> rotated(std::array<Color, 2> endpoints, unsigned channel) {
    for (Color& endpoint : endpoints)
        std::swap(endpoint[channel], endpoint[kAlpha]);
    return endpoints;
}

class Bc7Search {
public:
    Bc7Search(const BlockTexels& texels, const Metric& metric)
        : texels_(texels), fitter_(texels, metric), isOpaque_(isOpaque(texels)) {}

    Bits128 run(bool isDraft) {
        trySubsets(6, 0);
        // Mode 6 misses some solid colours, because its channels share their lowest bit.
        if (!isOpaque_ || texels_ == uniformTexels(texels_[0]))
            tryTwoPlanes(5, kAlpha);
        if (isDraft || leastError_ < kGoodEnoughError)
            return best_;

        for (unsigned channel = 0; channel < 4; ++channel) {
            tryTwoPlanes(4, channel);
            tryTwoPlanes(5, channel);
        }
        // Of the modes with subsets, only mode 7 has alpha.
        for (const size_t partition : fitter_.bestPartitions(partitionsInto(2))) {
            if (isOpaque_) {
                trySubsets(1, partition);
                trySubsets(3, partition);
            } else {
                trySubsets(7, partition);
            }
        }
        if (isOpaque_ && leastError_ > kLeastErrorForThreeSubsets) {
            trySubsets(0, fitter_.bestPartitions(partitionsInto(3).first(kMode0PartitionCount))[0]);
            trySubsets(2, fitter_.bestPartitions(partitionsInto(3))[0]);
        }
        return best_;
    }

private:
    void trySubsets(uint8_t modeNumber, size_t partition) {
        const bc7::Mode& mode = bc7::kModes[modeNumber];
        const auto roundLine = [&](const Line& line) { return roundForMode(mode, line, isOpaque_); };
        bc7::Block block{.mode = modeNumber, .partition = static_cast<uint8_t>(partition)};
        for (unsigned subset = 0; subset < mode.subsets; ++subset) {
            const TexelMask members = mode.subsets == 1 ? kAllTexels : partitionsInto(mode.subsets)[partition][subset];
            const LineFit fit = fitter_.fit(members, kAllChannels, fitter_.principalLine(members, kAllChannels),
                                            weightScale(mode.selectorBits[0]), roundLine);
            setEndpoints(block, subset, fit.endpoints);
            for (unsigned i = 0; i < kTexelsPerBlock; ++i)
                block.selectors[0][i] = contains(members, i) ? fit.selectors[i] : block.selectors[0][i];
        }
        offer(block);
    }

    /// `channel` gets the second plane of selectors, and is stored in the place of alpha.
    void tryTwoPlanes(uint8_t modeNumber, unsigned channel) {
        const bc7::Mode& mode = bc7::kModes[modeNumber];
        const auto roundLine = [&](const Line& line) {
            const Line stored{.endpoints = rotated(line.endpoints, channel), .stiffness = line.stiffness};
            return rotated(roundForMode(mode, stored, isOpaque_), channel);
        };
        const auto alone = static_cast<ChannelMask>(1U << channel);
        const std::array<ChannelMask, 2> channelsOfPlane = {static_cast<ChannelMask>(kAllChannels ^ alone), alone};

        bc7::Block block{.mode = modeNumber, .rotation = static_cast<uint8_t>(channel == kAlpha ? 0 : channel + 1)};
        std::array<EndpointPair, 2> endpointsOfPlane{};
        for (unsigned plane = 0; plane < 2; ++plane) {
            const ChannelMask channels = channelsOfPlane[plane];
            const LineFit fit = fitter_.fit(kAllTexels, channels, fitter_.principalLine(kAllTexels, channels),
                                            weightScale(mode.selectorBits[plane]), roundLine);
            endpointsOfPlane[plane] = rotated(fit.endpoints, channel);
            block.selectors[plane] = fit.selectors;
        }
        EndpointPair endpoints = endpointsOfPlane[0];
        for (unsigned end = 0; end < 2; ++end)
            endpoints[end][kAlpha] = endpointsOfPlane[1][end][kAlpha];
        setEndpoints(block, 0, endpoints);
        offer(block);
    }

    void offer(const bc7::Block& block) {
        const Bits128 bits = bc7::pack(block);
        if (const float error = fitter_.errorOf(bc7::decode(bits)); error < leastError_) {
            leastError_ = error;
            best_ = bits;
        }
    }

    const BlockTexels& texels_;
    LineFitter fitter_;
    bool isOpaque_;
    Bits128 best_;
    float leastError_ = FLT_MAX;
};

} // namespace

Bits128 encodeBc7(const BlockTexels& texels, const Metric& metric, bool isDraft) {
    return Bc7Search(texels, metric).run(isDraft);
}

} // namespace texscope::fitting
