#include "blocks/astc/astc.h"

namespace texscope::astc {
namespace {

/// The block mode of a 4×4 grid of weights.
uint32_t blockMode(const DirectBlock& block) {
    // Every third range is a power of two.
    const unsigned range = block.weightBits == 1 ? 0 : 3U * block.weightBits - 4;
    const unsigned rho = range % 6 + 2;
    return rho >> 1 | (rho & 1) << 4 | 2U << 5 | range / 6 << 9 | (block.planes() - 1) << 10;
}

void avoidBlueContraction(DirectBlock& block) {
    const auto& wide = endpointValues(block.endpointRange);
    const BlockValues& partitionOf = partitionPattern(block.partitions, block.partitionSeed);

    for (size_t p = 0; p < block.partitions; ++p) {
        const std::span values = std::span(block.endpoints).subspan(p * block.channels * 2, size_t{block.channels} * 2);
        if (wide[values[1]] + wide[values[3]] + wide[values[5]] >= wide[values[0]] + wide[values[2]] + wide[values[4]])
            continue;
        for (size_t i = 0; i < values.size(); i += 2)
            std::swap(values[i], values[i + 1]);
        Bits128 turned;
        const uint64_t ofTexel = (uint64_t{1} << block.weightBits * block.planes()) - 1;
        for (unsigned i = 0; i < 16; ++i)
            turned.place(i * block.planes() * block.weightBits, partitionOf[i] == p ? ofTexel : 0);
        block.weights = {block.weights.low ^ turned.low, block.weights.high ^ turned.high};
    }
}

template <unsigned Bits, unsigned Planes>
void weighWith(Blend& blend, Bits128 weights, uint8_t secondPlaneChannel) {
    const auto& wide = weightValues(rangeWithLevels(1U << Bits));
    blend.weigh([&](unsigned i) { return wide[bitsOf(weights.from(i * Planes * Bits), 0, Bits)]; });
    if constexpr (Planes == 2)
        blend.weighChannel(secondPlaneChannel,
                           [&](unsigned i) { return wide[bitsOf(weights.from((2 * i + 1) * Bits), 0, Bits)]; });
}

} // namespace

void weigh(Blend& blend, Bits128 weights, unsigned bits, uint8_t secondPlaneChannel) {
    // Two planes have room for three bits at most.
    static constexpr std::array kWeighers = {weighWith<1, 1>, weighWith<2, 1>, weighWith<3, 1>, weighWith<4, 1>,
                                             weighWith<5, 1>, weighWith<1, 2>, weighWith<2, 2>, weighWith<3, 2>};
    kWeighers[bits - 1 + (secondPlaneChannel == kNoSecondPlane ? 0 : 5)](blend, weights, secondPlaneChannel);
}

BlockValues DirectBlock::weightsOf(unsigned plane) const {
    BlockValues values;
    for (unsigned row = 0, stride = planes() * weightBits; row < 4; ++row) {
        uint64_t rest = weights.from(4 * row * stride + plane * weightBits);
        for (unsigned x = 0; x < 4; ++x, rest >>= stride)
            values[4 * row + x] = static_cast<uint8_t>(bitsOf(rest, 0, weightBits));
    }
    return values;
}

BlockTexels DirectBlock::texels() const {
    std::array<std::array<Rgba, 2>, 3> ends;
    for (unsigned p = 0; p < partitions; ++p)
        ends[p] = widenedEndpoints(p);
    Blend blend;
    blend.setEnds(ends, partitions, partitionPattern(partitions, partitionSeed));
    weigh(blend, weights, weightBits, secondPlaneChannel);
    return blend.paint<Blend::Rounding::Astc>();
}

Bits128 pack(DirectBlock block) {
    if (block.channels > 2)
        avoidBlueContraction(block);

    BlockWriter front;
    front.write(blockMode(block), 11);
    front.write(block.partitions - 1U, 2);
    if (block.partitions > 1)
        front.write(block.partitionSeed, 12); // The two zero bits on top give all partitions one endpoint mode.
    front.write(uint64_t{block.channels - 1U} * 4, 4);
    writeSequence(front, kRanges[block.endpointRange],
                  std::span(block.endpoints).first(size_t{block.partitions} * block.channels * 2));

    Bits128 bits = block.weights.reversed();
    if (block.planes() == 2)
        bits.place(126 - 32U * block.weightBits, block.secondPlaneChannel);
    return {bits.low | front.bits().low, bits.high | front.bits().high};
}

Bits128 packSolid(Rgba color) {
    constexpr uint64_t kVoidExtentWithoutBounds = 0xFFFFFFFFFFFFFDFC;
    uint64_t channels = 0;
    for (unsigned c = 0; c < 4; ++c)
        channels |= uint64_t{color[c]} * 257 << 16 * c;
    return {kVoidExtentWithoutBounds, channels};
}

} // namespace texscope::astc
