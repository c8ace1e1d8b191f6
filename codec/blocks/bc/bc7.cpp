#include "blocks/bc/bc7.h"

#include "blocks/blend.h"
#include "blocks/channels.h"
#include "blocks/description.h"
#include "blocks/row_decoders.h"

#include <fmt/core.h>

namespace texscope {
namespace bc7 {
namespace {

constexpr unsigned endpointBits(const Mode& mode, unsigned channel) {
    return channel == kAlpha ? mode.alphaBits : mode.colorBits;
}

/// Visits the stored fields in order, for reading or writing: `field(value, bits)`. Being a template on the mode,
/// every size is a constant.
template <unsigned ModeNumber, class Field>
void visitFields(Block& block, const Field& field) {
    constexpr Mode kMode = kModes[ModeNumber];
    field(block.partition, kMode.partitionBits);
    field(block.rotation, kMode.rotationBits);
    field(block.swapsSelectors, kMode.selectorSwapBits);
    for (unsigned channel = 0; channel < kMode.storedChannels(); ++channel) {
        for (unsigned subset = 0; subset < kMode.subsets; ++subset) {
            field(block.endpoints[subset][0][channel], endpointBits(kMode, channel));
            field(block.endpoints[subset][1][channel], endpointBits(kMode, channel));
        }
    }
    if constexpr (kMode.parity != Parity::None) {
        for (unsigned subset = 0; subset < kMode.subsets; ++subset) {
            field(block.parity[subset][0], 1);
            if constexpr (kMode.parity == Parity::PerEndpoint)
                field(block.parity[subset][1], 1);
        }
    }
    const Partition& pattern = partition(kMode.subsets, block.partition);
    for (unsigned set = 0; set < kMode.selectorSets(); ++set) {
        for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
            const bool isAnchor = kMode.subsets == 1 ? texel == 0 : pattern.isAnchor(texel);
            field(block.selectors[set][texel], kMode.selectorBits[set] - (isAnchor ? 1U : 0U));
        }
    }
}

/// The set of selectors that a channel takes, before any rotation.
constexpr unsigned selectorSetOf(const Mode& mode, const Block& block, unsigned channel) {
    if (mode.selectorSets() == 1)
        return 0;
    return (channel == kAlpha ? 1U : 0U) ^ block.swapsSelectors;
}

/// Runs a subset's line the other way, which changes no texel.
void mirrorSubset(Block& block, const Mode& mode, const Partition& pattern, unsigned subset, unsigned set) {
    for (unsigned channel = 0; channel < 4; ++channel) {
        if (selectorSetOf(mode, block, channel) == set)
            std::swap(block.endpoints[subset][0][channel], block.endpoints[subset][1][channel]);
    }
    if (mode.parity == Parity::PerEndpoint)
        std::swap(block.parity[subset][0], block.parity[subset][1]);
    const auto last = static_cast<uint8_t>((1U << mode.selectorBits[set]) - 1);
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        block.selectors[set][texel] ^= pattern.subsetOf[texel] == subset ? last : uint8_t{0};
}

template <unsigned ModeNumber>
Bits128 packMode(Block& block) {
    constexpr Mode kMode = kModes[ModeNumber];
    const Partition& pattern = partition(kMode.subsets, block.partition);
    for (unsigned set = 0; set < kMode.selectorSets(); ++set) {
        const unsigned topBit = (1U << kMode.selectorBits[set]) / 2;
        for (unsigned subset = 0; subset < kMode.subsets; ++subset) {
            if (block.selectors[set][pattern.anchors[subset]] >= topBit)
                mirrorSubset(block, kMode, pattern, subset, set);
        }
    }
    BlockWriter writer;
    writer.write(1U << ModeNumber, ModeNumber + 1);
    visitFields<ModeNumber>(block, [&](uint8_t value, unsigned bits) { writer.write(value, bits); });
    return writer.bits();
}

constexpr Rgba widenEndpoint(const Mode& mode, Rgba stored, uint32_t parity) {
    Rgba wide = {0, 0, 0, 255};
    for (unsigned c = 0; c < mode.storedChannels(); ++c) {
        const unsigned bits = endpointBits(mode, c);
        wide[c] = mode.parity == Parity::None ? widen(stored[c], bits) : widen(stored[c] * 2U | parity, bits + 1);
    }
    return wide;
}

template <unsigned ModeNumber>
Block unpackMode(Bits128 bits) {
    BlockReader reader(bits);
    reader.skip(ModeNumber + 1);
    Block block{.mode = ModeNumber};
    visitFields<ModeNumber>(block, [&](uint8_t& value, unsigned count) { value = reader.readByte(count); });
    return block;
}

/// By the bits of a selector, and then by selector.
constexpr auto kWeights = [] {
    std::array<std::array<uint8_t, 16>, 5> weights{};
    for (unsigned bits = 2; bits <= 4; ++bits) {
        for (unsigned selector = 0; selector < 1U << bits; ++selector)
            weights[bits][selector] = static_cast<uint8_t>(weight(selector, bits));
    }
    return weights;
}();

template <unsigned ModeNumber>
BlockTexels decodeMode(Bits128 bits) {
    constexpr Mode kMode = kModes[ModeNumber];
    const Block block = unpackMode<ModeNumber>(bits);

    std::array<std::array<Rgba, 2>, kMode.subsets> endpoints{};
    for (unsigned subset = 0; subset < kMode.subsets; ++subset) {
        for (unsigned end = 0; end < 2; ++end) {
            const uint8_t parity = block.parity[subset][kMode.parity == Parity::PerEndpoint ? end : 0];
            endpoints[subset][end] = widenEndpoint(kMode, block.endpoints[subset][end], parity);
        }
    }
    // Rotations 0 to 3 name alpha, red, green and blue. The swap is made on the two endpoints, not on the 16 texels.
    const unsigned rotatedChannel = (block.rotation + 3U) % 4;
    for (Rgba& endpoint : endpoints[0])
        std::swap(endpoint[rotatedChannel], endpoint[kAlpha]);
    const auto weightsOf = [&](unsigned set) {
        return [&, set](unsigned texel) { return kWeights[kMode.selectorBits[set]][block.selectors[set][texel]]; };
    };
    Blend mixture;
    mixture.setEndpoints(endpoints, kMode.subsets, partition(kMode.subsets, block.partition).subsetOf);
    mixture.setWeights(weightsOf(selectorSetOf(kMode, block, kRed)));
    if constexpr (kMode.selectorSets() == 2)
        mixture.setChannelWeights(rotatedChannel, weightsOf(selectorSetOf(kMode, block, kAlpha)));
    return mixture.texels<Blend::Rounding::Bc7>();
}

BlockFields describeBlock(const BlockFormat& /*format*/, Bytes bytes) {
    const std::optional<Block> block = unpack(load<Bits128>(bytes.data()));
    if (!block)
        return {{"Mode", "reserved"}};
    const Mode& mode = kModes[block->mode];
    BlockFields fields = {
        {"Mode", fmt::format("{}: {} bits of colour, {} of alpha", block->mode, mode.colorBits, mode.alphaBits)}};
    if (mode.subsets > 1)
        fields.push_back({fmt::format("Partition {}", block->partition),
                          describe::perTexel(partition(mode.subsets, block->partition).subsetOf)});
    if (mode.rotationBits != 0)
        fields.push_back({"Rotation", fmt::format("{}, index selection {}", block->rotation, block->swapsSelectors)});
    for (unsigned subset = 0; subset < mode.subsets; ++subset) {
        const auto endpoint = [&](size_t end) {
            return describe::numbers(Bytes(block->endpoints[subset][end]).first(mode.storedChannels()));
        };
        fields.push_back({fmt::format("Endpoints {}", subset), endpoint(0) + " to " + endpoint(1)});
        const size_t parityBits = mode.parity == Parity::PerSubset ? 1 : 2;
        if (mode.parity != Parity::None)
            fields.push_back({"Parity", describe::numbers(Bytes(block->parity[subset]).first(parityBits))});
    }
    fields.push_back({"Selectors", describe::perTexel(block->selectors[0])});
    if (mode.selectorSets() == 2)
        fields.push_back({"Second selectors", describe::perTexel(block->selectors[1])});
    return fields;
}

} // namespace

Bits128 pack(Block block) {
    static constexpr std::array kPackers = {packMode<0>, packMode<1>, packMode<2>, packMode<3>,
                                            packMode<4>, packMode<5>, packMode<6>, packMode<7>};
    ASSERT(block.mode < kPackers.size());
    return kPackers[block.mode](block);
}

std::optional<Block> unpack(Bits128 bits) {
    static constexpr std::array kUnpackers = {unpackMode<0>, unpackMode<1>, unpackMode<2>, unpackMode<3>,
                                              unpackMode<4>, unpackMode<5>, unpackMode<6>, unpackMode<7>};
    const auto mode = static_cast<size_t>(std::countr_zero(bits.low));
    return mode < kUnpackers.size() ? std::optional(kUnpackers[mode](bits)) : std::nullopt;
}

BlockTexels decode(Bits128 bits) {
    static constexpr std::array kDecoders = {decodeMode<0>, decodeMode<1>, decodeMode<2>, decodeMode<3>,
                                             decodeMode<4>, decodeMode<5>, decodeMode<6>, decodeMode<7>};
    const auto mode = static_cast<size_t>(std::countr_zero(bits.low));
    return mode < kDecoders.size() ? kDecoders[mode](bits) : BlockTexels{};
}

} // namespace bc7

const BlockFormat kBc7Format{
    .name = "BC7",
    .blockWidth = 4,
    .blockHeight = 4,
    .blockBytes = 16,
    .channels = 4,
    .glFormat = 0x8E8C, // GL_COMPRESSED_RGBA_BPTC_UNORM
    .decodeRows = decodeRowsAs<RowFormat::Bc7>,
    .describe = bc7::describeBlock,
};

} // namespace texscope
