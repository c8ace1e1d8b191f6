// Makes an ASTC block of a record and the weights that the parser skipped.
//
// The block has three parts. The layout is the same for all blocks of a mode, but for the seed. The endpoints are the
// record's, in the range that ASTC infers for that layout. The weights only change their order of bits, except in the
// modes with a grid of 2×2. Each mode has its own instance of the code, in which all counts and shifts are constants.

#include "payload/hdr6x6/packer.h"

#include "payload/hdr6x6/endpoints.h"
#include "payload/hdr6x6/modes.h"
#include "payload/hdr6x6/sequence.h"

namespace texscope::hdr6x6 {
namespace {

/// The mode with one plane of 2×2 has a bit for each corner, which become 4×4 weights of three levels.
constexpr unsigned kCorners = 4;
constexpr unsigned kEnlargedSide = 4;

struct Corners {
    unsigned topLeft;
    unsigned topRight;
    unsigned bottomLeft;
    unsigned bottomRight;
};

/// ASTC's infill (section "Weight Infill"), in sixteenths, and then the nearest level. Ties go down.
unsigned infilledWeight(Corners corners, unsigned x, unsigned y) {
    constexpr std::array<unsigned, kEnlargedSide> kFractions = {0, 5, 11, 16};
    const unsigned across = kFractions[x];
    const unsigned down = kFractions[y];
    const unsigned both = (across * down + 8) / 16;
    const unsigned sum = corners.topLeft * (16 + both - across - down) + corners.topRight * (across - both) +
                         corners.bottomLeft * (down - both) + corners.bottomRight * both;
    return (sum + 3) / 8;
}

/// Version 1.6 samples the wrong corners. Its encoder judged blocks by that result, so this is the right one for it.
unsigned missampledWeight(Corners corners, unsigned x, unsigned y) {
    if (y == 0)
        return 2 * corners.topRight;
    return y == 1 && x < 2 ? corners.topLeft + corners.topRight : 2 * corners.topLeft;
}

struct Tables {
    std::array<Bits128, kModes.size()> layouts;
    std::array<Bits128, 1U << kCorners> enlargedWeights; ///< By the bits of the corners.

    explicit Tables(unsigned (*weightAt)(Corners corners, unsigned x, unsigned y)) {
        for (size_t number = 0; number < kModes.size(); ++number) {
            const Mode mode = kModes[number].inAstc();
            layouts[number] = astc::packLayout({.gridWidth = mode.gridWidth,
                                                .gridHeight = mode.gridHeight,
                                                .weightRange = mode.weightRange,
                                                .secondPlaneChannel = mode.secondPlaneChannel,
                                                .partitions = mode.subsets,
                                                .endpointMode = mode.endpointMode});
        }
        for (unsigned bits = 0; bits < enlargedWeights.size(); ++bits) {
            const Corners corners = {bitsOf(bits, 0, 1), bitsOf(bits, 1, 1), bitsOf(bits, 2, 1), bitsOf(bits, 3, 1)};
            std::array<uint8_t, size_t{kEnlargedSide} * kEnlargedSide> weights{};
            for (unsigned i = 0; i < weights.size(); ++i)
                weights[i] = static_cast<uint8_t>(weightAt(corners, i % kEnlargedSide, i / kEnlargedSide));
            enlargedWeights[bits] = astc::packSequence(astc::rangeWithLevels(3), weights, 0);
        }
    }
};

const Tables& tablesOf(Version version) {
    static const Tables kOlder(missampledWeight);
    static const Tables kNewer(infilledWeight);
    return version == Version::V16 ? kOlder : kNewer;
}

/// Two planes of 2×2 go from two bits a weight to the nearest of three.
Bits128 widenedWeights(uint64_t coded) {
    Bits128 weights;
    for (unsigned i = 0; i < 2 * kCorners; ++i)
        weights.place(3 * i, widen(bitsOf(coded, 2 * i, 2), 2, 3));
    return weights;
}

template <size_t Number>
Bits128 packBlock(const StreamBits& bits, const Tables& tables, const ParsedBlock& block) {
    constexpr Mode kCoded = kModes[Number];
    constexpr Mode kOutput = kCoded.inAstc();
    const Record& record = block.record;

    Bits128 layout = tables.layouts[Number];
    layout.place(astc::kSeedStart, record.seed);

    // Only a mode with one subset can have copied its endpoints, and their range with them.
    Endpoints values = record.endpoints;
    if (kCoded.subsets == 1 && record.endpointRange != kOutput.endpointRange)
        values = requantise(record.endpoints, kCoded.endpointMode, record.endpointRange, kOutput.endpointRange);
    const Bits128 endpoints = astc::packSequenceIn<kOutput.endpointRange>(
        std::span(std::as_const(values)).template first<kOutput.endpointCount()>(),
        astc::endpointStartOf(kOutput.subsets));

    Bits128 weights;
    if constexpr (kCoded.gridWidth != kOutput.gridWidth)
        weights = tables.enlargedWeights[bits.field(block.payloadBit, kCorners)];
    else if constexpr (kCoded.weightRange != kOutput.weightRange)
        weights = widenedWeights(bits.from(block.payloadBit));
    else
        weights = asIntegerSequence<kCoded.weightRange, kCoded.weightCount()>(bits, block.payloadBit);
    return astc::joinParts(layout, endpoints, weights);
}

template <size_t... Numbers>
constexpr auto blockPackers(std::index_sequence<Numbers...> /*modes*/) {
    return std::array{packBlock<Numbers>...};
}

Bits128 packSolid(uint64_t coded) {
    constexpr uint16_t kHalfOne = 0x3C00;
    const auto channel = [&](unsigned c) {
        return static_cast<uint16_t>(bitsOf(coded, c * kSolidChannelBits, kSolidChannelBits));
    };
    return astc::packVoidExtent({channel(kRed), channel(kGreen), channel(kBlue), kHalfOne}, true);
}

} // namespace

void packBatch(const StreamBits& bits, Version version, std::span<const ParsedBlock> batch, MutableBytes out) {
    static constexpr auto kPackers = blockPackers(std::make_index_sequence<kModes.size()>());
    const Tables& tables = tablesOf(version);
    for (const ParsedBlock& block : batch) {
        const uint8_t mode = block.record.mode;
        const Bits128 packed =
            mode == Record::kSolidMode ? packSolid(bits.from(block.payloadBit)) : kPackers[mode](bits, tables, block);
        ASSERT(block.count * sizeof packed <= out.size());
        for (uint32_t i = 0; i < block.count; ++i) {
            store(out.data(), packed.low);
            store(out.data() + sizeof packed.low, packed.high);
            out = out.subspan(sizeof packed);
        }
    }
}

} // namespace texscope::hdr6x6
