#pragma once

#include "blocks/block_format.h"

namespace texscope {

/// A 32-bit word for each texel, with a byte for each channel.
using BlockWords = std::array<uint32_t, 16>;

/// What ASTC and BC7 paint a block from: two ends, and a weight out of 64, for each channel of each texel.
struct Blend {
    enum class Rounding : uint8_t { Astc, Bc7 };

    /// Sets the weights of all channels.
    template <class WeightOf>
    void weigh(const WeightOf& weightOf) {
        for (unsigned i = 0; i < 16; ++i)
            weights[i] = weightOf(i) * 0x01010101U;
    }
    template <class WeightOf>
    void weighChannel(unsigned channel, const WeightOf& weightOf) {
        for (unsigned i = 0; i < 16; ++i)
            weights[i] = (weights[i] & ~(255U << 8 * channel)) | uint32_t{weightOf(i)} << 8 * channel;
    }
    /// `subsetOf` is not read if there is one subset.
    template <size_t Most>
    void setEnds(const std::array<std::array<Rgba, 2>, Most>& ends, unsigned subsets, const BlockValues& subsetOf) {
        first.fill(std::bit_cast<uint32_t>(ends[0][0]));
        second.fill(std::bit_cast<uint32_t>(ends[0][1]));
        for (unsigned i = 0; i < 16 && subsets > 1; ++i) {
            first[i] = std::bit_cast<uint32_t>(ends[subsetOf[i]][0]);
            second[i] = std::bit_cast<uint32_t>(ends[subsetOf[i]][1]);
        }
    }

    /// Written in sixteen bits throughout, which compilers turn into vector code.
    template <Rounding Kind>
    [[nodiscard]] BlockTexels paint() const {
        using Channels = std::array<uint8_t, 64>;
        const auto a = std::bit_cast<Channels>(first);
        const auto b = std::bit_cast<Channels>(second);
        const auto w = std::bit_cast<Channels>(weights);
        Channels mixed;
        for (size_t i = 0; i < mixed.size(); ++i) {
            const auto sum = static_cast<uint16_t>(a[i] * 64 + (b[i] - a[i]) * w[i]);
            const auto rounded = static_cast<uint16_t>(sum + 32);
            // ASTC blends ends that are widened to sixteen bits, and keeps the top eight.
            mixed[i] = static_cast<uint8_t>(
                (Kind == Rounding::Astc ? static_cast<uint16_t>(sum + (rounded >> 8)) : rounded) >> 6);
        }
        return std::bit_cast<BlockTexels>(mixed);
    }

    BlockWords first;
    BlockWords second;
    BlockWords weights;
};

} // namespace texscope
