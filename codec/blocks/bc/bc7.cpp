#include "blocks/bc/bc7.h"

#include "blocks/blend.h"
#include "blocks/channels.h"
#include "blocks/description.h"
#include "blocks/row_decoders.h"

namespace texscope {
namespace bc7 {
namespace {

/// A mode without alpha stores no bits for it, and one without a second set of indices none for that.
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
    field(block.indexSelection, kMode.indexSelectionBits);
    for (unsigned c = 0; c < (kMode.alphaBits != 0 ? 4 : 3); ++c) {
        for (unsigned s = 0; s < kMode.subsets; ++s) {
            field(block.endpoints[s][0][c], endpointBits(kMode, c));
            field(block.endpoints[s][1][c], endpointBits(kMode, c));
        }
    }
    for (unsigned s = 0; s < kMode.subsets && kMode.parity != Parity::None; ++s) {
        field(block.parity[s][0], 1);
        if (kMode.parity == Parity::PerEndpoint)
            field(block.parity[s][1], 1);
    }
    const Partition& shape = partition(kMode.subsets, block.partition);
    for (unsigned set = 0; set < (kMode.indexBits[1] != 0 ? 2 : 1); ++set) {
        for (unsigned i = 0; i < 16; ++i) {
            const bool isAnchor = kMode.subsets == 1 ? i == 0 : shape.anchors[shape.subsetOf[i]] == i;
            field(block.indices[set][i], kMode.indexBits[set] - (isAnchor ? 1U : 0U));
        }
    }
}

/// The set of indices that drives a channel.
constexpr unsigned indexSetOf(const Mode& mode, const Block& block, unsigned channel) {
    return mode.indexBits[1] == 0 ? 0 : (channel == kAlpha ? 1U : 0U) ^ block.indexSelection;
}

void mirrorSubset(Block& block, const Mode& mode, const Partition& shape, unsigned subset, unsigned set) {
    for (unsigned c = 0; c < 4; ++c) {
        if (indexSetOf(mode, block, c) == set)
            std::swap(block.endpoints[subset][0][c], block.endpoints[subset][1][c]);
    }
    if (mode.parity == Parity::PerEndpoint)
        std::swap(block.parity[subset][0], block.parity[subset][1]);
    const auto last = static_cast<uint8_t>((1U << mode.indexBits[set]) - 1);
    for (unsigned i = 0; i < 16; ++i)
        block.indices[set][i] ^= shape.subsetOf[i] == subset ? last : uint8_t{0};
}

template <unsigned ModeNumber>
Bits128 packMode(Block& block) {
    constexpr Mode kMode = kModes[ModeNumber];
    const Partition& shape = partition(kMode.subsets, block.partition);
    for (unsigned set = 0; set < (kMode.indexBits[1] != 0 ? 2 : 1); ++set) {
        for (unsigned s = 0; s < kMode.subsets; ++s) {
            if (block.indices[set][shape.anchors[s]] * 2U >> kMode.indexBits[set] != 0)
                mirrorSubset(block, kMode, shape, s, set);
        }
    }
    BlockWriter writer;
    writer.write(1U << ModeNumber, ModeNumber + 1);
    visitFields<ModeNumber>(block, [&](uint8_t value, unsigned bits) { writer.write(value, bits); });
    return writer.bits();
}

constexpr Rgba widenEndpoint(const Mode& mode, Rgba stored, uint32_t parity) {
    Rgba wide = {0, 0, 0, 255};
    for (unsigned c = 0; c < (mode.alphaBits != 0 ? 4 : 3); ++c) {
        const unsigned bits = endpointBits(mode, c);
        wide[c] = mode.parity == Parity::None ? widen(stored[c], bits) : widen(stored[c] * 2U | parity, bits + 1);
    }
    return wide;
}

template <unsigned ModeNumber>
Block unpackMode(Bits128 bits) {
    BlockReader reader(bits);
    reader.read(ModeNumber + 1);
    Block block{.mode = ModeNumber};
    visitFields<ModeNumber>(block, [&](uint8_t& value, unsigned count) { value = reader.readByte(count); });
    return block;
}

/// By the bits of an index.
constexpr auto kWeights = [] {
    std::array<std::array<uint8_t, 16>, 5> weights{};
    for (unsigned bits = 2; bits <= 4; ++bits) {
        for (unsigned index = 0; index < 1U << bits; ++index)
            weights[bits][index] = static_cast<uint8_t>(weight(index, bits));
    }
    return weights;
}();

template <unsigned ModeNumber>
BlockTexels decodeMode(Bits128 bits) {
    constexpr Mode kMode = kModes[ModeNumber];
    const Block block = unpackMode<ModeNumber>(bits);

    std::array<std::array<Rgba, 2>, kMode.subsets> ends{};
    for (unsigned s = 0; s < kMode.subsets; ++s) {
        for (unsigned e = 0; e < 2; ++e)
            ends[s][e] = widenEndpoint(kMode, block.endpoints[s][e],
                                       block.parity[s][kMode.parity == Parity::PerEndpoint ? e : 0]);
    }
    // A rotation is undone on the ends, which are fewer than the texels.
    const unsigned apart = (block.rotation + 3U) % 4;
    for (Rgba& end : ends[0])
        std::swap(end[apart], end[kAlpha]);
    const auto weightsOf = [&](unsigned set) {
        return [&, set](unsigned i) { return kWeights[kMode.indexBits[set]][block.indices[set][i]]; };
    };
    Blend mixture;
    mixture.setEnds(ends, kMode.subsets, partition(kMode.subsets, block.partition).subsetOf);
    mixture.weigh(weightsOf(indexSetOf(kMode, block, kRed)));
    if constexpr (kMode.indexBits[1] != 0)
        mixture.weighChannel(apart, weightsOf(indexSetOf(kMode, block, kAlpha)));
    return mixture.paint<Blend::Rounding::Bc7>();
}

} // namespace

Bits128 pack(Block block) {
    static constexpr std::array kPackers = {packMode<0>, packMode<1>, packMode<2>, packMode<3>,
                                            packMode<4>, packMode<5>, packMode<6>, packMode<7>};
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

const BlockFormat kBc7Format{"BC7", 4, 4, 16, 4, 0x8E8C, decodeRowsAs<RowFormat::Bc7>, describe::bc7};

} // namespace texscope
