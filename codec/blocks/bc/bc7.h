#pragma once

#include "blocks/block_bits.h"
#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kBc7Format;

namespace bc7 {

enum class Parity : uint8_t { None, PerSubset, PerEndpoint };

/// The sizes of a mode's fields, in bits.
struct Mode {
    uint8_t subsets;
    uint8_t partitionBits;
    uint8_t rotationBits;
    uint8_t indexSelectionBits;
    uint8_t colorBits;
    uint8_t alphaBits;
    Parity parity;
    std::array<uint8_t, 2> indexBits;
};

inline constexpr std::array<Mode, 8> kModes = {{
    {3, 4, 0, 0, 4, 0, Parity::PerEndpoint, {3, 0}},
    {2, 6, 0, 0, 6, 0, Parity::PerSubset, {3, 0}},
    {3, 6, 0, 0, 5, 0, Parity::None, {2, 0}},
    {2, 6, 0, 0, 7, 0, Parity::PerEndpoint, {2, 0}},
    {1, 0, 2, 1, 5, 6, Parity::None, {2, 3}},
    {1, 0, 2, 0, 7, 8, Parity::None, {2, 2}},
    {1, 0, 0, 0, 7, 7, Parity::PerEndpoint, {4, 0}},
    {2, 6, 0, 0, 5, 5, Parity::PerEndpoint, {2, 0}},
}};

/// A block's fields. Endpoints have their stored precision, without the parity bit.
struct Block {
    uint8_t mode = 0;
    uint8_t partition = 0;
    uint8_t rotation = 0; ///< 1 to 3 swaps red, green or blue with alpha after decoding.
    uint8_t indexSelection = 0;
    std::array<std::array<Rgba, 2>, 3> endpoints{};
    std::array<std::array<uint8_t, 2>, 3> parity{};
    std::array<BlockValues, 2> indices{};
};

/// Which subset each texel is in, and the texel of each subset whose index has no top bit.
struct Partition {
    BlockValues subsetOf;
    std::array<uint8_t, 3> anchors;
};

[[nodiscard]] const Partition& partition(unsigned subsets, unsigned number);

/// The share of the second endpoint, out of 64, for an index of `bits` bits.
[[nodiscard]] constexpr uint32_t weight(uint32_t index, unsigned bits) {
    const uint32_t last = (1U << bits) - 1;
    return (index * 64 + last / 2) / last;
}

[[nodiscard]] constexpr uint8_t blend(uint32_t first, uint32_t second, uint32_t weight) {
    return static_cast<uint8_t>((first * (64 - weight) + second * weight + 32) >> 6);
}

/// Swaps endpoints and inverts indices wherever an anchor's top bit is set.
[[nodiscard]] Bits128 pack(Block block);

/// Empty for the reserved mode.
[[nodiscard]] std::optional<Block> unpack(Bits128 bits);
/// A block of the reserved mode decodes to transparent black.
[[nodiscard]] BlockTexels decode(Bits128 bits);

} // namespace bc7
} // namespace texscope
