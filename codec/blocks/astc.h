#pragma once

#include "blocks/astc_integers.h"
#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kAstc4x4Format;

/// ASTC with blocks of 4×4, in the LDR profile.
namespace astc {

inline constexpr uint8_t kNoSecondPlane = 4;
inline constexpr Rgba kErrorColor = {255, 0, 255, 255};

/// A block with its endpoints and weights widened: all that is needed to paint it.
struct Ramps {
    std::array<std::array<Rgba, 2>, 4> endpoints; ///< By partition.
    std::array<TileValues, 2> weights;            ///< By plane, out of 64.
    const TileValues* partitionOf;
    uint8_t secondPlaneChannel;
};

/// The kind of block that Basis Universal writes: direct endpoints and a plain weight for every texel.
struct DirectBlock {
    uint8_t partitions = 1;
    uint16_t partitionSeed = 0;
    uint8_t channels = 3; ///< 2 is luminance and alpha.
    uint8_t secondPlaneChannel = kNoSecondPlane;
    uint8_t weightBits = 2;
    /// Must be the largest range that fits in the bits that the other fields leave.
    RangeIndex endpointRange = rangeWithLevels(256);
    std::array<uint8_t, 18> endpoints{}; ///< Stored values: by partition, then channel, then first and second.
    std::array<TileValues, 2> weights{};

    [[nodiscard]] unsigned planes() const { return secondPlaneChannel == kNoSecondPlane ? 1 : 2; }
    [[nodiscard]] std::array<Rgba, 2> widenedEndpoints(unsigned partition) const;
    [[nodiscard]] Ramps ramps() const;
};

/// The partition of each texel, for one to four partitions and a seed of ten bits.
[[nodiscard]] const TileValues& partitionPattern(unsigned partitions, unsigned seed);

/// The top eight bits of ASTC's 16-bit interpolation.
[[nodiscard]] constexpr uint8_t blend(uint32_t first, uint32_t second, uint32_t weight) {
    return static_cast<uint8_t>(((first * (64 - weight) + second * weight) * 257 + 32) >> 14);
}

[[nodiscard]] Tile paint(const Ramps& ramps);

/// Mirrors each partition whose order of endpoints a decoder would take for blue contraction.
[[nodiscard]] Bits128 pack(DirectBlock block);
[[nodiscard]] Bits128 packSolid(Rgba color);

/// Illegal and HDR blocks decode to the error colour.
[[nodiscard]] Tile decode(Bits128 bits);

} // namespace astc
} // namespace texscope
