#pragma once

#include "fitting/metric.h"

/// Fitting two ends and a weight for each texel, which is what the modes of BC7 and UASTC are made of.
namespace texscope::fitting {

using Lanes = std::array<float, 16>;
using Vector = std::array<float, 4>;
using Ends = std::array<Rgba, 2>;
/// A bit for each texel, row by row; and one for each channel.
using TexelSet = uint16_t;
using ChannelSet = uint8_t;
inline constexpr TexelSet kAllTexels = 0xFFFF;
inline constexpr ChannelSet kAllChannels = 15;

[[nodiscard]] inline float dot(const Lanes& a, const Lanes& b) {
    // Four sums, so that the compiler may use vectors without changing the order.
    Vector sums{};
    for (unsigned i = 0; i < 16; i += 4) {
        for (unsigned k = 0; k < 4; ++k)
            sums[k] += a[i + k] * b[i + k];
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

/// The weights, out of 64, that a mode's indices stand for.
class WeightScale {
public:
    explicit WeightScale(Bytes weights);
    [[nodiscard]] uint8_t weightOf(uint8_t index) const { return weights_[index]; }
    /// For a weight in halves, from 0 to 128, rounded down.
    [[nodiscard]] uint8_t nearestIndex(int halves) const { return nearest_[halves]; }

private:
    std::array<uint8_t, 32> weights_{};
    std::array<uint8_t, 129> nearest_{};
};

/// Ends that are not yet rounded.
struct Line {
    std::array<Vector, 2> ends{};
    /// Moving the ends of a channel by a and b costs `cost[0]` a² + 2 `cost[1]` ab + `cost[2]` b².
    std::array<float, 3> cost = {1, 0, 1};

    [[nodiscard]] float costOf(unsigned channel, uint8_t first, uint8_t second) const {
        const float a = static_cast<float>(first) - ends[0][channel];
        const float b = static_cast<float>(second) - ends[1][channel];
        return cost[0] * a * a + 2 * cost[1] * a * b + cost[2] * b * b;
    }
};

/// The values that an end can have in a channel.
class EndScale {
public:
    explicit EndScale(Bytes values);
    /// Rounds a channel of both ends, and returns what that costs. `second` is the scale of the second end.
    float snap(const Line& line, unsigned channel, const EndScale& second, Ends& ends) const;

private:
    std::array<std::array<uint8_t, 2>, 256> around_{};
};
using Snap = std::function<Ends(const Line&)>;

struct Ramp {
    Ends ends;
    BlockValues indices; ///< Of all texels, members or not.
};

/// A block, ready to be fitted.
class RampFitter {
public:
    RampFitter(const BlockTexels& tile, const Metric& metric);

    [[nodiscard]] Line principalLine(TexelSet members, ChannelSet channels) const;
    /// The channels that are left out are fitted too, but have no say in the indices.
    [[nodiscard]] Ramp fit(TexelSet members, ChannelSet channels, Line line, const WeightScale& scale,
                           const Snap& snap) const;
    /// The least-squares ends for weights that are given.
    [[nodiscard]] Line solve(TexelSet members, const BlockValues& indices, const WeightScale& scale) const;
    /// Where each texel lies on the line, from 0 to 1.
    [[nodiscard]] Lanes placesOn(const Line& line, ChannelSet channels) const;
    /// In units of one texel's step of grey. Alpha counts like one colour channel.
    [[nodiscard]] float errorOf(const BlockTexels& decoded) const;
    /// The root of the error between its ends.
    [[nodiscard]] float lengthOf(const Line& line) const;

    /// The two patterns that leave the least error off their subsets' lines. Each has its sets of texels.
    using Pattern = std::array<TexelSet, 3>;
    [[nodiscard]] std::array<size_t, 2> bestPatterns(std::span<const Pattern> patterns) const;

private:
    /// Sums over texels: of the channels, of their ten products, and of 1.
    using Moments = Lanes;
    [[nodiscard]] Moments momentsOf(TexelSet members) const;
    [[nodiscard]] BlockValues indicesOn(const Line& line, ChannelSet channels, const WeightScale& scale) const;

    std::array<Lanes, 4> texels_;
    std::array<Vector, 4> form_{}; ///< The metric's quadratic form.
    /// By row, and by the set of its four texels. Channels count from the first texel, to keep the sums small.
    std::array<std::array<Moments, 16>, 4> moments_;
};

[[nodiscard]] RampFitter::Pattern patternOf(const BlockValues& subsets);

} // namespace texscope::fitting
