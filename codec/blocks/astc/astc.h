// ASTC (chapter "ASTC Compressed Texture Image Formats", section "Block Layout"). A block has 128 bits, whatever its
// size in texels. From bit 0 up:
//
//     Block mode       11 bits: the size of the grid of weights, their range, and whether there is a second plane
//     Partition count  2 bits. The specification calls each subset a partition, and so does this folder
//     Partition seed   10 bits, if there are several partitions
//     Endpoint modes   how each partition's values make two colours
//     Endpoints        an integer sequence, in the largest range that fits
//
// The weights are another integer sequence, which runs from bit 127 down. Just below them lie any further bits of the
// endpoint modes, and the channel of the second plane.
//
// Blocks of 4×4 in LDR are what ETC1S and UASTC become, and decode.cpp decodes those. unpacked.cpp decodes the other
// flat sizes, and library.h hands HDR and blocks of three dimensions to libastcenc.

#pragma once

#include "blocks/astc/integers.h"
#include "blocks/blend.h"
#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kAstc4x4Format;

/// ASTC with blocks of 4×4, in the LDR profile.
namespace astc {

inline constexpr uint8_t kNoSecondPlane = 4;
inline constexpr Rgba kErrorColor = {255, 0, 255, 255};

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
    /// As ASTC stores them, from its top bit down: by texel, and within a texel by plane.
    Bits128 weights{};

    [[nodiscard]] BlockValues weightsOf(unsigned plane) const;
    /// The weight must still be 0.
    void setWeight(unsigned plane, unsigned texel, uint8_t weight) {
        weights.place((texel * planes() + plane) * weightBits, weight);
    }

    [[nodiscard]] unsigned planes() const { return secondPlaneChannel == kNoSecondPlane ? 1 : 2; }
    [[nodiscard]] std::array<Rgba, 2> widenedEndpoints(unsigned partition) const {
        const auto& wide = endpointValues(endpointRange);
        const uint8_t* stored = &endpoints[size_t{partition} * channels * 2];
        const auto endpointAt = [&](unsigned end) {
            const auto at = [&](unsigned channel) -> uint32_t { return wide[stored[channel * 2 + end]]; };
            if (channels == 2)
                return std::bit_cast<Rgba>(at(0) * 0x010101 | at(1) << 24);
            const uint32_t alpha = channels == 4 ? at(kAlpha) : 255;
            return std::bit_cast<Rgba>(at(kRed) | at(kGreen) << 8 | at(kBlue) << 16 | alpha << 24);
        };
        return {endpointAt(0), endpointAt(1)};
    }
    [[nodiscard]] BlockTexels texels() const;
};

/// The partition of each texel, for one to four partitions and a seed of ten bits.
[[nodiscard]] const BlockValues& partitionPattern(unsigned partitions, unsigned seed);

/// The top eight bits of ASTC's 16-bit interpolation.
[[nodiscard]] constexpr uint8_t blend(uint32_t first, uint32_t second, uint32_t weight) {
    return static_cast<uint8_t>(((first * (64 - weight) + second * weight) * 257 + 32) >> 14);
}

/// For a grid of 4×4 weights of up to five plain bits, laid out as in `DirectBlock::weights`.
void setPlainWeights(Blend& blend, Bits128 weights, unsigned bits, uint8_t secondPlaneChannel);

/// A decoder takes a second endpoint that is darker than the first as a request for blue contraction. Such a partition
/// has its endpoints swapped and its weights inverted, which changes no texel.
[[nodiscard]] Bits128 pack(DirectBlock block);
[[nodiscard]] Bits128 packSolid(Rgba color);

/// Illegal and HDR blocks decode to the error colour.
[[nodiscard]] BlockTexels decode(Bits128 bits);
/// The same in the sRGB profile.
[[nodiscard]] BlockTexels decodeSrgb(Bits128 bits);

} // namespace astc
} // namespace texscope
