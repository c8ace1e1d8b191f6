#pragma once

#include "blocks/astc/layout.h"

namespace texscope::astc {

inline constexpr unsigned kMostWeights = 64;

/// A block of two dimensions and any size, with its fields apart. All its partitions have one endpoint mode.
struct LogicalBlock {
    uint8_t gridWidth = 0;
    uint8_t gridHeight = 0;
    RangeIndex weightRange = 0;
    uint8_t secondPlaneChannel = kNoSecondPlane;
    uint8_t partitions = 1;
    uint16_t partitionSeed = 0;
    uint8_t endpointMode = 0;
    /// Must be the largest range that fits in the bits that the other fields leave.
    RangeIndex endpointRange = 0;
    /// Both hold stored values, as the integer sequence has them and in its order.
    std::array<uint8_t, kMostEndpointValues> endpoints{};
    std::array<uint8_t, kMostWeights> weights{};
};

/// The block must be legal. Where ASTC has several encodings of the same values, this gives Basis Universal's.
[[nodiscard]] Bits128 pack(const LogicalBlock& block);

/// A void-extent block without coordinates. The channels are 16-bit fractions, or halves if `isHdr`.
[[nodiscard]] Bits128 packVoidExtent(std::array<uint16_t, 4> color, bool isHdr);

} // namespace texscope::astc
