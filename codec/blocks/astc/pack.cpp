#include "blocks/astc/astc.h"

#include "blocks/astc/layout.h"

namespace texscope::astc {
namespace {

/// Section "Block Mode", for a grid of 4×4 weights. layout.cpp has the inverse.
uint32_t blockMode(const DirectBlock& block) {
    // After the first, every third range is a power of two.
    const RangeIndex range = static_cast<RangeIndex>(block.weightBits == 1 ? 0 : 3 * block.weightBits - 4);
    const unsigned rho = range % kRangesPerPrecision + 2;
    const unsigned isPrecise = range / kRangesPerPrecision;
    constexpr unsigned kFourByFour = 2U << 5;
    return rho >> 1 | (rho & 1) << 4 | kFourByFour | isPrecise << 9 | (block.planes() - 1) << 10;
}

void avoidBlueContraction(DirectBlock& block) {
    const auto& wide = endpointValues(block.endpointRange);
    const BlockValues& partitionOf = partitionPattern(block.partitions, block.partitionSeed);

    for (size_t p = 0; p < block.partitions; ++p) {
        const std::span values = std::span(block.endpoints).subspan(p * block.channels * 2, size_t{block.channels} * 2);
        const int firstSum = wide[values[0]] + wide[values[2]] + wide[values[4]];
        const int secondSum = wide[values[1]] + wide[values[3]] + wide[values[5]];
        if (secondSum >= firstSum)
            continue;
        for (size_t i = 0; i < values.size(); i += 2)
            std::swap(values[i], values[i + 1]);
        Bits128 toInvert;
        const unsigned bitsPerTexel = block.weightBits * block.planes();
        const uint64_t wholeTexel = (uint64_t{1} << bitsPerTexel) - 1;
        for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
            toInvert.place(texel * bitsPerTexel, partitionOf[texel] == p ? wholeTexel : 0);
        block.weights = {block.weights.low ^ toInvert.low, block.weights.high ^ toInvert.high};
    }
}

template <unsigned Bits, unsigned Planes>
void setWeightsOf(Blend& blend, Bits128 weights, uint8_t secondPlaneChannel) {
    const auto& wide = weightValues(rangeWithLevels(1U << Bits));
    const auto weightAt = [&](unsigned texel, unsigned plane) {
        return wide[bitsOf(weights.from((texel * Planes + plane) * Bits), 0, Bits)];
    };
    blend.setWeights([&](unsigned texel) { return weightAt(texel, 0); });
    if constexpr (Planes == 2)
        blend.setChannelWeights(secondPlaneChannel, [&](unsigned texel) { return weightAt(texel, 1); });
}

} // namespace

void setPlainWeights(Blend& blend, Bits128 weights, unsigned bits, uint8_t secondPlaneChannel) {
    // Two planes have room for three bits at most.
    static constexpr size_t kFirstWithTwoPlanes = 5;
    static constexpr std::array kSetters = {setWeightsOf<1, 1>, setWeightsOf<2, 1>, setWeightsOf<3, 1>,
                                            setWeightsOf<4, 1>, setWeightsOf<5, 1>, setWeightsOf<1, 2>,
                                            setWeightsOf<2, 2>, setWeightsOf<3, 2>};
    const size_t first = secondPlaneChannel == kNoSecondPlane ? 0 : kFirstWithTwoPlanes;
    kSetters[first + bits - 1](blend, weights, secondPlaneChannel);
}

BlockValues DirectBlock::weightsOf(unsigned plane) const {
    const unsigned bitsPerTexel = planes() * weightBits;
    BlockValues values;
    for (unsigned y = 0; y < 4; ++y) {
        uint64_t row = weights.from(4 * y * bitsPerTexel + plane * weightBits);
        for (unsigned x = 0; x < 4; ++x) {
            values[4 * y + x] = static_cast<uint8_t>(bitsOf(row, 0, weightBits));
            row >>= bitsPerTexel;
        }
    }
    return values;
}

BlockTexels DirectBlock::texels() const {
    std::array<std::array<Rgba, 2>, 3> wide;
    for (unsigned p = 0; p < partitions; ++p)
        wide[p] = widenedEndpoints(p);
    Blend blend;
    blend.setEndpoints(wide, partitions, partitionPattern(partitions, partitionSeed));
    setPlainWeights(blend, weights, weightBits, secondPlaneChannel);
    return blend.texels<Blend::Rounding::Astc>();
}

Bits128 pack(DirectBlock block) {
    if (block.channels > 2)
        avoidBlueContraction(block);

    BlockWriter front;
    front.write(blockMode(block), kBlockModeBits);
    front.write(block.partitions - 1U, 2);
    if (block.partitions > 1)
        front.write(block.partitionSeed, 12); // The two zero bits on top give all partitions one endpoint mode.
    // The direct modes for two, three and four channels are 4, 8 and 12.
    const unsigned endpointMode = (block.channels - 1U) * 4;
    front.write(endpointMode, 4);
    writeSequence(front, kRanges[block.endpointRange],
                  std::span(block.endpoints).first(size_t{block.partitions} * block.channels * 2));

    Bits128 bits = block.weights.reversed();
    if (block.planes() == 2) {
        const unsigned belowWeights = 128 - 2 * kTexelsPerBlock * block.weightBits;
        bits.place(belowWeights - 2, block.secondPlaneChannel);
    }
    return {bits.low | front.bits().low, bits.high | front.bits().high};
}

// Section "Void-Extent Blocks".
Bits128 packSolid(Rgba color) {
    constexpr uint64_t kVoidExtentWithoutBounds = 0xFFFFFFFFFFFFFDFC;
    uint64_t channels = 0;
    for (unsigned c = 0; c < 4; ++c)
        channels |= uint64_t{color[c]} * 257 << 16 * c;
    return {kVoidExtentWithoutBounds, channels};
}

} // namespace texscope::astc
