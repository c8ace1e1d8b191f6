// Writes ASTC blocks of any flat size, for the codecs that decode to them. astc.h describes the layout.
//
// Both tables here are the inverses of what the decoder reads: block modes from `kFlatGrids`, and the codes of trits
// and quints from `readSequence`.
//
// pack.cpp writes the 4×4 blocks of ETC1S and UASTC. Basis Universal gives three quints of 4 another code there.

#include "blocks/astc/packing.h"

#include "core/assertion.h"

namespace texscope::astc {
namespace {

constexpr unsigned kLongestGridSide = 12;
constexpr unsigned kWeightRanges = 2 * kRangesPerPrecision;

class BlockModes {
public:
    BlockModes() {
        for (size_t mode = 0; mode < kFlatGrids.size(); ++mode) {
            if (const std::optional<WeightGrid>& grid = kFlatGrids[mode])
                modes_[grid->planes - 1][grid->width][grid->height][grid->range] = static_cast<uint16_t>(mode);
        }
    }

    /// 0, which is a reserved mode, if ASTC has none for this grid.
    [[nodiscard]] unsigned of(const LogicalBlock& block, unsigned planes) const {
        return modes_[planes - 1][block.gridWidth][block.gridHeight][block.weightRange];
    }

private:
    template <class T>
    using BySide = std::array<T, kLongestGridSide + 1>;
    std::array<BySide<BySide<std::array<uint16_t, kWeightRanges>>>, 2> modes_{};
};

GroupCodes deriveGroupCodes(Range range) {
    GroupCodes codes{};
    std::array<uint8_t, 5> room{};
    const MutableBytes digits = std::span(room).first(range.digitsPerGroup());
    // Downwards, so that the lowest of equivalent codes wins: a short group then loses only zeros.
    for (uint32_t code = 1U << range.digitBits(range.digitsPerGroup()); code-- > 0;) {
        BlockReader reader({.low = code});
        readSequence(reader, range, digits);
        codes[range.digitsAsNumber(digits)] = static_cast<uint8_t>(code);
    }
    const size_t groups = range.radix == 3 ? 3 * 3 * 3 * 3 * 3 : 5 * 5 * 5;
    for (size_t number = groups; number < codes.size(); ++number)
        codes[number] = codes[number - groups];
    return codes;
}

template <size_t... Indices>
constexpr auto sequencePackers(std::index_sequence<Indices...> /*ranges*/) {
    return std::array{packSequenceIn<Indices, std::dynamic_extent>...};
}

constexpr unsigned planesOf(const LogicalBlock& block) {
    return block.secondPlaneChannel == kNoSecondPlane ? 1 : 2;
}

constexpr unsigned weightCountOf(const LogicalBlock& block) {
    return unsigned{block.gridWidth} * block.gridHeight * planesOf(block);
}

} // namespace

const GroupCodes& groupCodesOf(unsigned radix) {
    static const std::array kCodes = {deriveGroupCodes({.radix = 3, .bits = 0}),
                                      deriveGroupCodes({.radix = 5, .bits = 0})};
    return kCodes[radix == 3 ? 0 : 1];
}

Bits128 packSequence(RangeIndex range, Bytes values, unsigned first) {
    static constexpr auto kPackers = sequencePackers(std::make_index_sequence<kRanges.size()>());
    return kPackers[range](values, first);
}

// Sections "Block Layout" and "Color Endpoint Mode".
Bits128 packLayout(const LogicalBlock& block) {
    static const BlockModes kModes;
    const unsigned mode = kModes.of(block, planesOf(block));
    ASSERT(mode != 0);
    Bits128 bits{.low = mode | (block.partitions - 1U) << kBlockModeBits};
    // The two zero bits above the seed give all partitions one endpoint mode.
    if (block.partitions > 1)
        bits.place(kSeedStart, block.partitionSeed);
    bits.place(endpointStartOf(block.partitions) - 4, block.endpointMode);
    if (planesOf(block) == 2) {
        const unsigned belowWeights = 128 - kRanges[block.weightRange].sequenceBits(weightCountOf(block));
        bits.place(belowWeights - 2, block.secondPlaneChannel);
    }
    return bits;
}

Bits128 pack(const LogicalBlock& block) {
    const unsigned endpointCount = block.partitions * valueCount(block.endpointMode);
    ASSERT(endpointCount <= kMostEndpointValues && weightCountOf(block) <= kMostWeights);
    const Bytes endpoints = std::span(block.endpoints).first(endpointCount);
    const Bytes weights = std::span(block.weights).first(weightCountOf(block));
    return joinParts(packLayout(block), packSequence(block.endpointRange, endpoints, endpointStartOf(block.partitions)),
                     packSequence(block.weightRange, weights, 0));
}

// Section "Void-Extent Blocks".
Bits128 packVoidExtent(std::array<uint16_t, 4> color, bool isHdr) {
    constexpr uint64_t kWithoutCoordinates = 0xFFFFFFFFFFFFFDFC;
    constexpr uint64_t kHdrFlag = 1U << 9;
    return {kWithoutCoordinates | (isHdr ? kHdrFlag : 0), std::bit_cast<uint64_t>(color)};
}

} // namespace texscope::astc
