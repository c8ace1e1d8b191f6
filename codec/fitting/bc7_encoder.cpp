#include "fitting/block_encoders.h"

#include "blocks/bc/bc7.h"
#include "blocks/channels.h"
#include "fitting/ramp.h"

#include <algorithm>
#include <cfloat>

namespace texscope::fitting {
namespace {

const WeightScale& weightScale(unsigned bits) {
    static const auto scales = [] {
        std::vector<WeightScale> all;
        for (unsigned size = 2; size <= 4; ++size) {
            ByteBuffer weights;
            for (uint32_t index = 0; index < 1U << size; ++index)
                weights.push_back(static_cast<uint8_t>(bc7::weight(index, size)));
            all.emplace_back(weights);
        }
        return all;
    }();
    return scales[bits - 2];
}

constexpr unsigned kNoParity = 2;

const EndScale& endScale(unsigned bits, unsigned parity) {
    static const auto scales = [] {
        std::vector<EndScale> all;
        for (unsigned i = 0; i < 5 * 3; ++i) {
            const unsigned size = 4 + i / 3;
            ByteBuffer values;
            for (uint32_t value = 0; value < 1U << size; ++value)
                values.push_back(i % 3 == kNoParity || size == 8 ? widen(value, size)
                                                                 : widen(value << 1 | i % 3, size + 1));
            all.emplace_back(values);
        }
        return all;
    }();
    return scales[(bits - 4) * 3 + parity];
}

std::span<const RampFitter::Pattern> patternsOf(unsigned subsets) {
    static const auto patterns = [] {
        std::array<std::array<RampFitter::Pattern, 64>, 2> all{};
        for (unsigned i = 0; i < 128; ++i)
            all[i / 64][i % 64] = patternOf(bc7::partition(2 + i / 64, i % 64).subsetOf);
        return all;
    }();
    return patterns[subsets - 2];
}

/// An opaque block stays opaque, so its parity bits are set in the modes where alpha shares them.
Ends snapTo(const bc7::Mode& mode, const Line& line, bool isOpaque) {
    Ends best{};
    float least = FLT_MAX;
    const bool hasParity = mode.parity != bc7::Parity::None;
    for (unsigned bits = !hasParity || (isOpaque && mode.alphaBits != 0) ? 3 : 0; bits < 4;
         bits += mode.parity == bc7::Parity::PerSubset ? 3 : 1) {
        Ends ends = {Rgba{0, 0, 0, 255}, Rgba{0, 0, 0, 255}};
        float cost = 0;
        for (unsigned c = 0; c < (mode.alphaBits != 0 ? 4U : 3U); ++c) {
            const unsigned size = c == kAlpha ? mode.alphaBits : mode.colorBits;
            cost += endScale(size, hasParity ? bits & 1 : kNoParity)
                        .snap(line, c, endScale(size, hasParity ? bits >> 1 : kNoParity), ends);
        }
        best = cost < least ? ends : best;
        least = std::min(least, cost);
    }
    return best;
}

void setEnds(bc7::Block& block, unsigned subset, const Ends& ends) {
    const bc7::Mode& mode = bc7::kModes[block.mode];
    for (unsigned end = 0; end < 2; ++end) {
        for (unsigned c = 0; c < 4; ++c)
            block.endpoints[subset][end][c] =
                static_cast<uint8_t>(ends[end][c] >> (8 - (c == kAlpha ? mode.alphaBits : mode.colorBits)));
        block.parity[subset][end] = ends[end][kRed] >> (7 - mode.colorBits) & 1;
    }
}

class Search {
public:
    Search(const BlockTexels& tile, const Metric& metric)
        : tile_(tile), fitter_(tile, metric), isOpaque_(channelOf(tile, kAlpha) == uniformTexels(uint8_t{255})) {}

    void trySubsets(uint8_t number, size_t partition) {
        const bc7::Mode& mode = bc7::kModes[number];
        bc7::Block block{.mode = number, .partition = static_cast<uint8_t>(partition)};
        for (unsigned subset = 0; subset < mode.subsets; ++subset) {
            const TexelSet members = mode.subsets == 1 ? kAllTexels : patternsOf(mode.subsets)[partition][subset];
            const Ramp ramp = fitter_.fit(members, kAllChannels, fitter_.principalLine(members, kAllChannels),
                                          weightScale(mode.indexBits[0]),
                                          [&](const Line& line) { return snapTo(mode, line, isOpaque_); });
            setEnds(block, subset, ramp.ends);
            for (unsigned i = 0; i < 16; ++i)
                block.indices[0][i] = (members >> i & 1) != 0 ? ramp.indices[i] : block.indices[0][i];
        }
        offer(block);
    }

    /// One channel changes places with alpha, which has indices of its own.
    void tryPlanes(uint8_t number, unsigned channel) {
        const bc7::Mode& mode = bc7::kModes[number];
        const auto rotated = [channel](auto pair) {
            for (auto& end : pair)
                std::swap(end[channel], end[kAlpha]);
            return pair;
        };
        bc7::Block block{.mode = number, .rotation = static_cast<uint8_t>((channel + 1) % 4)};
        std::array<Ends, 2> ends{};
        for (unsigned plane = 0; plane < 2; ++plane) {
            const auto channels = static_cast<ChannelSet>(plane == 0 ? kAllChannels ^ 1U << channel : 1U << channel);
            const Ramp ramp = fitter_.fit(kAllTexels, channels, fitter_.principalLine(kAllTexels, channels),
                                          weightScale(mode.indexBits[plane]), [&](const Line& line) {
                                              return rotated(snapTo(mode, {rotated(line.ends), line.cost}, isOpaque_));
                                          });
            ends[plane] = rotated(ramp.ends);
            block.indices[plane] = ramp.indices;
        }
        for (unsigned end = 0; end < 2; ++end)
            ends[0][end][kAlpha] = ends[1][end][kAlpha];
        setEnds(block, 0, ends[0]);
        offer(block);
    }

    Bits128 run(bool isDraft) {
        // About a quarter of a step in each texel.
        constexpr float kGoodEnough = 1;
        trySubsets(6, 0);
        if (!isOpaque_ || tile_ == uniformTexels(tile_[0]))
            tryPlanes(5, kAlpha);
        if (isDraft || least_ < kGoodEnough)
            return best_;
        for (unsigned channel = 0; channel < 4; ++channel) {
            tryPlanes(4, channel);
            tryPlanes(5, channel);
        }
        for (const size_t partition : fitter_.bestPatterns(patternsOf(2))) {
            trySubsets(isOpaque_ ? 1 : 7, partition);
            if (isOpaque_)
                trySubsets(3, partition);
        }
        if (isOpaque_ && least_ > 16 * kGoodEnough) {
            trySubsets(0, fitter_.bestPatterns(patternsOf(3).first(16))[0]);
            trySubsets(2, fitter_.bestPatterns(patternsOf(3))[0]);
        }
        return best_;
    }

private:
    void offer(const bc7::Block& block) {
        const Bits128 bits = bc7::pack(block);
        if (const float error = fitter_.errorOf(bc7::decode(bits)); error < least_) {
            least_ = error;
            best_ = bits;
        }
    }

    const BlockTexels& tile_;
    RampFitter fitter_;
    bool isOpaque_;
    Bits128 best_;
    float least_ = FLT_MAX;
};

} // namespace

Bits128 encodeBc7(const BlockTexels& tile, const Metric& metric, bool isDraft) {
    return Search(tile, metric).run(isDraft);
}

} // namespace texscope::fitting
