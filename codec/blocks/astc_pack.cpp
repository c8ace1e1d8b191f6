#include "blocks/astc.h"

namespace texscope::astc {
namespace {

/// The block mode of a 4×4 grid of weights.
uint32_t blockMode(const DirectBlock& block) {
    const unsigned range = rangeWithLevels(1U << block.weightBits);
    const unsigned rho = range % 6 + 2;
    return rho >> 1 | (rho & 1) << 4 | 2U << 5 | range / 6 << 9 | (block.planes() - 1) << 10;
}

void avoidBlueContraction(DirectBlock& block) {
    const auto& wide = endpointValues(block.endpointRange);
    const TileValues& partitionOf = partitionPattern(block.partitions, block.partitionSeed);
    const auto lastWeight = static_cast<uint8_t>((1U << block.weightBits) - 1);
    for (size_t p = 0; p < block.partitions; ++p) {
        const std::span values = std::span(block.endpoints).subspan(p * block.channels * 2, size_t{block.channels} * 2);
        if (wide[values[1]] + wide[values[3]] + wide[values[5]] >= wide[values[0]] + wide[values[2]] + wide[values[4]])
            continue;
        for (size_t i = 0; i < values.size(); i += 2)
            std::swap(values[i], values[i + 1]);
        for (TileValues& plane : block.weights) {
            for (unsigned i = 0; i < 16; ++i)
                plane[i] ^= partitionOf[i] == p ? lastWeight : uint8_t{0};
        }
    }
}

} // namespace

std::array<Rgba, 2> DirectBlock::widenedEndpoints(unsigned partition) const {
    const auto& wide = endpointValues(endpointRange);
    std::array<Rgba, 2> ends{};
    for (unsigned e = 0; e < 2; ++e) {
        const auto at = [&](unsigned channel) { return wide[endpoints[(partition * channels + channel) * 2 + e]]; };
        ends[e] = channels == 2 ? Rgba{at(0), at(0), at(0), at(1)}
                                : Rgba{at(0), at(1), at(2), channels == 4 ? at(3) : uint8_t{255}};
    }
    return ends;
}

Ramps DirectBlock::ramps() const {
    Ramps result{{}, {}, &partitionPattern(partitions, partitionSeed), secondPlaneChannel};
    for (unsigned p = 0; p < partitions; ++p)
        result.endpoints[p] = widenedEndpoints(p);
    const auto& wide = weightValues(rangeWithLevels(1U << weightBits));
    for (unsigned plane = 0; plane < planes(); ++plane) {
        for (unsigned i = 0; i < 16; ++i)
            result.weights[plane][i] = wide[weights[plane][i]];
    }
    return result;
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

    BlockWriter back;
    for (unsigned i = 0; i < 16; ++i) {
        for (unsigned plane = 0; plane < block.planes(); ++plane)
            back.write(block.weights[plane][i], block.weightBits);
    }
    Bits128 bits = back.bits().reversed();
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
