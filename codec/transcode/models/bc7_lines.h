#pragma once

#include "blocks/bc/bc7.h"

/// The parts of the BC7 model that concern one line. bc7_from_texels.cpp has the whole of it.
namespace texscope::models {

/// A colour on the scale of bytes that need not be whole, or a direction.
using Vector = std::array<float, 4>;
using EndpointPair = std::array<Rgba, 2>;

/// A bit for each texel of a block.
using TexelSet = uint16_t;
inline constexpr TexelSet kWholeBlock = 0xFFFF;

[[nodiscard]] constexpr bool contains(TexelSet set, unsigned texel) {
    return (set >> texel & 1) != 0;
}

/// How some texels lie in colour space. With three channels, all that concerns alpha is zero.
struct Spread {
    TexelSet members = 0;
    unsigned channels = 0;
    float count = 0;
    Vector mean{};
    std::array<Vector, 4> scatter{}; ///< The sums of the products of the deviations from the mean.

    [[nodiscard]] float variance(unsigned channel) const { return scatter[channel][channel] / count; }
    [[nodiscard]] float squaredDeviation() const {
        return scatter[0][0] + scatter[1][1] + scatter[2][2] + scatter[3][3];
    }
    /// Without its sign. Both channels must vary.
    [[nodiscard]] float correlation(unsigned first, unsigned second) const;
};

/// There must be at least one member.
[[nodiscard]] Spread spreadOf(const BlockTexels& texels, TexelSet members, unsigned channels);

/// The line that a subset's fit starts from.
struct Line {
    TexelSet members = 0;
    unsigned channels = 0;
    EndpointPair ends{}; ///< The two members that are outermost on the axis.
    TexelSet beyondMean = 0;
    float residual = 0; ///< The part of the squared deviation that is not along the axis.
};

/// The axis is found in `steps` steps of power iteration.
[[nodiscard]] Line lineThrough(const BlockTexels& texels, const Spread& spread, unsigned steps);

/// The squared error that rounding is expected to add to one channel of one texel, if the channel runs over `span`.
[[nodiscard]] float roundingNoise(const bc7::Mode& mode, unsigned endpointBits, unsigned selectorBits, int span);
/// The squared error that a line is expected to leave, over all its members.
[[nodiscard]] float predictedError(const Line& line, const bc7::Mode& mode, unsigned selectorBits);

/// Stores the endpoints of the block's mode that are nearest to `wanted` in its first `channels`, and gives what they
/// decode to. With three channels, the alpha of mode 6 is as high as the parity bits allow.
EndpointPair storeEndpoints(bc7::Block& block, unsigned subset, const EndpointPair& wanted, unsigned channels);

/// Whether the endpoints are solved for once more, after the first choice of selectors.
enum class Refit : uint8_t { No, Once };

/// Fills in a subset's endpoints and its members' selectors. The block's mode and index selection must be set.
void fitLine(bc7::Block& block, unsigned subset, const BlockTexels& texels, const Line& line, Refit refit);
/// The same for the channel in the place of alpha, which has selectors of its own in the modes 4 and 5.
void fitSeparateChannel(bc7::Block& block, const BlockValues& values);

} // namespace texscope::models
