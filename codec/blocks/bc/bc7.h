// BC7 (chapter "BPTC Compressed Texture Image Formats", section "BC7"). From bit 0, a block of 128 bits has:
//
//     Mode             as many zeros as its number, and then a one
//     Partition        which of 64 fixed patterns divides the texels into two or three subsets
//     Rotation         which channel changes places with alpha, and so gets selectors of its own
//     Index selection  whether colour and alpha swap their two sets of selectors
//     Endpoints        by channel, then by subset, then first and second
//     Parity bits      a further lowest bit, which the channels of an endpoint share. The specification's P-bits
//     Selectors        by set, then by texel. One texel of each subset, its anchor, stores no top bit
//
// `kModes` says which of these a mode has, and how large they are.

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
    uint8_t partitionBits = 0;
    uint8_t rotationBits = 0;
    uint8_t selectorSwapBits = 0;
    uint8_t colorBits;
    uint8_t alphaBits = 0;
    Parity parity;
    std::array<uint8_t, 2> selectorBits; ///< Of a selector, in each set. The second is 0 if there is one set.

    [[nodiscard]] constexpr unsigned storedChannels() const { return alphaBits != 0 ? 4 : 3; }
    [[nodiscard]] constexpr unsigned selectorSets() const { return selectorBits[1] != 0 ? 2 : 1; }
};

/// The table "Mode-dependent BPTC parameters".
inline constexpr std::array<Mode, 8> kModes = {{
    {.subsets = 3, .partitionBits = 4, .colorBits = 4, .parity = Parity::PerEndpoint, .selectorBits = {3, 0}},
    {.subsets = 2, .partitionBits = 6, .colorBits = 6, .parity = Parity::PerSubset, .selectorBits = {3, 0}},
    {.subsets = 3, .partitionBits = 6, .colorBits = 5, .parity = Parity::None, .selectorBits = {2, 0}},
    {.subsets = 2, .partitionBits = 6, .colorBits = 7, .parity = Parity::PerEndpoint, .selectorBits = {2, 0}},
    {.subsets = 1,
     .rotationBits = 2,
     .selectorSwapBits = 1,
     .colorBits = 5,
     .alphaBits = 6,
     .parity = Parity::None,
     .selectorBits = {2, 3}},
    {.subsets = 1, .rotationBits = 2, .colorBits = 7, .alphaBits = 8, .parity = Parity::None, .selectorBits = {2, 2}},
    {.subsets = 1, .colorBits = 7, .alphaBits = 7, .parity = Parity::PerEndpoint, .selectorBits = {4, 0}},
    {.subsets = 2,
     .partitionBits = 6,
     .colorBits = 5,
     .alphaBits = 5,
     .parity = Parity::PerEndpoint,
     .selectorBits = {2, 0}},
}};

/// A block's fields. Endpoints have their stored precision, without the parity bit.
struct Block {
    uint8_t mode = 0;
    uint8_t partition = 0;
    uint8_t rotation = 0; ///< 1 to 3 swaps red, green or blue with alpha after decoding.
    uint8_t swapsSelectors = 0;
    std::array<std::array<Rgba, 2>, 3> endpoints{}; ///< By subset, then first and second.
    std::array<std::array<uint8_t, 2>, 3> parity{};
    std::array<BlockValues, 2> selectors{}; ///< By set.
};

/// Which subset each texel is in, and the texel of each subset whose selector has no top bit.
struct Partition {
    BlockValues subsetOf;
    std::array<uint8_t, 3> anchors;

    [[nodiscard]] constexpr bool isAnchor(unsigned texel) const { return anchors[subsetOf[texel]] == texel; }
};

[[nodiscard]] const Partition& partition(unsigned subsets, unsigned number);

/// The weight of a selector of `bits` bits. Rounding to the nearest gives the table "BPTC interpolation factors".
[[nodiscard]] constexpr uint32_t weight(uint32_t selector, unsigned bits) {
    const uint32_t last = (1U << bits) - 1;
    return (selector * 64 + last / 2) / last;
}

[[nodiscard]] constexpr uint8_t blend(uint32_t first, uint32_t second, uint32_t weight) {
    return static_cast<uint8_t>((first * (64 - weight) + second * weight + 32) >> 6);
}

/// Swaps endpoints and inverts selectors wherever an anchor's top bit is set.
[[nodiscard]] Bits128 pack(Block block);

/// Empty for the reserved mode.
[[nodiscard]] std::optional<Block> unpack(Bits128 bits);
/// A block of the reserved mode decodes to transparent black.
[[nodiscard]] BlockTexels decode(Bits128 bits);

} // namespace bc7
} // namespace texscope
