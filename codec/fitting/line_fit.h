// Fits two endpoints and a weight for each texel, which is what every mode of BC7 and UASTC is made of. A mode applies
// this to each subset of its texels, or to each plane of its channels.
//
// The first line is the principal axis of the texels. Then two steps take turns: each texel takes the nearest weight on
// the line, and the endpoints are solved for those weights by least squares and rounded to what the mode can store.
#pragma once

#include "fitting/metric.h"

namespace texscope::fitting {

/// A value for each texel.
using Lanes = std::array<float, kTexelsPerBlock>;
/// A value for each of red, green, blue and alpha.
using Vector = std::array<float, 4>;
using EndpointPair = std::array<Rgba, 2>;
/// A bit for each texel, row by row.
using TexelMask = uint16_t;
/// A bit for each channel.
using ChannelMask = uint8_t;
inline constexpr TexelMask kAllTexels = 0xFFFF;
inline constexpr ChannelMask kAllChannels = 15;

/// The texels of each subset. A partition into two has none in the third.
using PartitionMasks = std::array<TexelMask, 3>;
[[nodiscard]] PartitionMasks masksOf(const BlockValues& subsetOfTexel);

[[nodiscard]] constexpr bool contains(unsigned mask, unsigned member) {
    return (mask & 1U << member) != 0;
}

[[nodiscard]] inline float dot(const Lanes& a, const Lanes& b) {
    // With four sums, the compiler can use vectors without changing the order of the additions.
    Vector sums{};
    for (unsigned i = 0; i < kTexelsPerBlock; i += 4) {
        for (unsigned k = 0; k < 4; ++k)
            sums[k] += a[i + k] * b[i + k];
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

[[nodiscard]] inline float meanOf(const Lanes& values) {
    Lanes shares;
    shares.fill(1.0F / kTexelsPerBlock);
    return dot(values, shares);
}

/// The weights that a mode's selectors stand for.
class WeightScale {
public:
    /// The weight of the second endpoint itself.
    static constexpr int kFullWeight = 64;
    /// The border between two weights is a whole or a half number, so halves are fine enough to find the nearest.
    static constexpr int kFullWeightInHalves = 2 * kFullWeight;

    /// The weights must be in ascending order.
    explicit WeightScale(Bytes weights);
    [[nodiscard]] uint8_t weightOf(uint8_t selector) const { return weights_[selector]; }
    /// `halves` is twice a weight, rounded down.
    [[nodiscard]] uint8_t nearestSelector(int halves) const { return nearest_[halves]; }

private:
    std::array<uint8_t, 32> weights_{};
    std::array<uint8_t, kFullWeightInHalves + 1> nearest_{};
};

/// Two endpoints before they are rounded.
struct Line {
    /// Moving one channel of the endpoints by a and by b adds an error of `first` a² + 2 `both` ab + `second` b².
    struct Stiffness {
        float first = 1;
        float both = 0;
        float second = 1;
    };

    std::array<Vector, 2> endpoints{};
    Stiffness stiffness{};

    [[nodiscard]] float roundingError(unsigned channel, uint8_t first, uint8_t second) const {
        const float a = static_cast<float>(first) - endpoints[0][channel];
        const float b = static_cast<float>(second) - endpoints[1][channel];
        return stiffness.first * a * a + 2 * stiffness.both * a * b + stiffness.second * b * b;
    }
};

/// The values that a mode can store in one channel of an endpoint.
class EndpointScale {
public:
    explicit EndpointScale(Bytes values);

    /// Rounds one channel of the first endpoint to this scale, and of the second to `secondScale`. Returns the error
    /// that this adds. The two are rounded together, since one going up can make up for the other going down.
    float round(const Line& line, unsigned channel, const EndpointScale& secondScale, EndpointPair& rounded) const;

private:
    /// For each byte, the nearest value at or below it, and the nearest above it.
    std::array<std::array<uint8_t, 2>, 256> around_{};
};

/// Gives the endpoints that a mode would decode for a line.
using RoundLine = std::function<EndpointPair(const Line&)>;

struct LineFit {
    EndpointPair endpoints;
    BlockValues selectors; ///< Of all texels, whether or not they are members.
};

/// One block, prepared for fitting lines to any subset of its texels.
class LineFitter {
public:
    LineFitter(const BlockTexels& texels, const Metric& metric);

    /// The line along which the members spread most, from the first of them to the last.
    [[nodiscard]] Line principalLine(TexelMask members, ChannelMask channels) const;
    /// Starts from `line`. The channels that are left out are fitted too, but have no say in the selectors.
    [[nodiscard]] LineFit fit(TexelMask members, ChannelMask channels, Line line, const WeightScale& scale,
                              const RoundLine& roundLine) const;
    /// The least-squares endpoints for selectors that are given.
    [[nodiscard]] Line solve(TexelMask members, const BlockValues& selectors, const WeightScale& scale) const;
    /// Where each texel lies along the line, with 0 and 1 at its endpoints.
    [[nodiscard]] Lanes positionsOn(const Line& line, ChannelMask channels) const;
    /// In multiples of `Metric::kUnit`. Alpha counts like one colour channel.
    [[nodiscard]] float errorOf(const BlockTexels& decoded) const;
    /// The square root of the error between the line's endpoints.
    [[nodiscard]] float lengthOf(const Line& line) const;
    /// The indices of the two partitions that promise the least error, the better first. It fits nothing, and so is
    /// quick enough to rank them all.
    [[nodiscard]] std::array<size_t, 2> bestPartitions(std::span<const PartitionMasks> partitions) const;

private:
    /// Sums over some texels: of the four channels, of their ten products, and of 1.
    using Moments = Lanes;
    [[nodiscard]] Moments momentsOf(TexelMask members) const;
    [[nodiscard]] BlockValues selectorsOn(const Line& line, ChannelMask channels, const WeightScale& scale) const;

    std::array<Lanes, 4> texels_; ///< By channel.
    /// The metric as a quadratic form: the error of a difference d is dᵀ `form_` d.
    std::array<Vector, 4> form_{};
    /// By row, and by the mask of its four texels, so that the moments of any subset are four lookups. They are of the
    /// offsets from the first texel, which keeps the sums small.
    std::array<std::array<Moments, 16>, 4> moments_;
};

} // namespace texscope::fitting
