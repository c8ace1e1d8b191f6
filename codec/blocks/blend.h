#pragma once

#include "blocks/block_format.h"

namespace texscope {

/// A 32-bit word for each texel, with a byte for each channel.
using BlockWords = std::array<uint32_t, 16>;

/// The last stage of decoding ASTC and BC7. Whatever a block's subsets and planes, they are first spread out to two
/// endpoints and a weight for each channel of each texel. One loop without branches then blends all 64.
struct Blend {
    enum class Rounding : uint8_t { Astc, Bc7 };

    /// Sets the weights of all channels from `weightOf(texel)`.
    template <class WeightOf>
    void setWeights(const WeightOf& weightOf) {
        for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
            weights[texel] = weightOf(texel) * 0x01010101U;
    }
    /// Replaces those of one channel.
    template <class WeightOf>
    void setChannelWeights(unsigned channel, const WeightOf& weightOf) {
        const unsigned shift = 8 * channel;
        for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
            weights[texel] = (weights[texel] & ~(255U << shift)) | uint32_t{weightOf(texel)} << shift;
    }
    /// `subsetOf` is not read if there is one subset.
    template <size_t Most>
    void setEndpoints(const std::array<std::array<Rgba, 2>, Most>& endpoints, unsigned subsets,
                      const BlockValues& subsetOf) {
        first.fill(std::bit_cast<uint32_t>(endpoints[0][0]));
        second.fill(std::bit_cast<uint32_t>(endpoints[0][1]));
        if (subsets == 1)
            return;
        for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
            first[texel] = std::bit_cast<uint32_t>(endpoints[subsetOf[texel]][0]);
            second[texel] = std::bit_cast<uint32_t>(endpoints[subsetOf[texel]][1]);
        }
    }

    /// Written in sixteen bits throughout, which compilers turn into vector code.
    template <Rounding Kind>
    [[nodiscard]] BlockTexels texels() const {
        using Channels = std::array<uint8_t, sizeof(BlockWords)>;
        const auto a = std::bit_cast<Channels>(first);
        const auto b = std::bit_cast<Channels>(second);
        const auto w = std::bit_cast<Channels>(weights);
        Channels mixed;
        for (size_t i = 0; i < mixed.size(); ++i) {
            const auto sum = static_cast<uint16_t>(a[i] * 64 + (b[i] - a[i]) * w[i]);
            const auto asBc7 = static_cast<uint16_t>(sum + 32);
            // ASTC widens the endpoints to sixteen bits and keeps the top eight of their blend, which is
            // (257 × sum + 32) >> 14. Taking 256 × sum out of that keeps every term within sixteen bits.
            const auto asAstc = static_cast<uint16_t>(sum + (asBc7 >> 8));
            mixed[i] = static_cast<uint8_t>((Kind == Rounding::Astc ? asAstc : asBc7) >> 6);
        }
        return std::bit_cast<BlockTexels>(mixed);
    }

    BlockWords first;
    BlockWords second;
    BlockWords weights;
};

} // namespace texscope
