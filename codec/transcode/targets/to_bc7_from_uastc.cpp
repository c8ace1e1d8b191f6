// Each UASTC mode has a BC7 mode of the same shape, so only endpoints and weights are rounded anew. The rules are those
// of the Khronos Data Format Specification, UASTC, "Transcoding to BC7".
#include "transcode/targets/to_bc7_from_uastc.h"

#include "blocks/bc/bc7.h"
#include "blocks/channels.h"
#include "transcode/tables/fit_tables.h"

namespace texscope {
namespace {

/// The BC7 mode of each UASTC mode. The solid mode chooses between 5 and 6.
constexpr std::array<uint8_t, uastc::kModeCount> kBc7ModeOf = {6, 3, 1, 2, 3, 6, 5, 2, 6, 7, 6, 5, 6, 5, 6, 6, 7, 5, 6};

/// The stored value nearest to an 8-bit one, given its parity bit, and what it widens to. The specification works in
/// single precision, which decides some ties.
struct Quantized {
    uint8_t stored;
    float wide;
};

Quantized quantize(uint8_t value, unsigned bits, int parity) {
    const int largest = (2 << bits) - 1;
    const float scaled = static_cast<float>(value) / 255 * static_cast<float>(largest);
    const int stored = std::min(roundHalfUp((scaled - static_cast<float>(parity)) / 2), largest / 2);
    return {static_cast<uint8_t>(stored),
            static_cast<float>(widen(static_cast<uint32_t>(stored * 2 + parity), bits + 1))};
}

float squared(float value) {
    return value * value;
}

/// A value with either parity bit.
struct EitherParity {
    std::array<float, 2> errors;
    std::array<uint8_t, 2> stored;
};

std::array<EitherParity, 256> parityTable(unsigned bits) {
    std::array<EitherParity, 256> table{};
    for (unsigned i = 0; i < 512; ++i) {
        const auto value = static_cast<uint8_t>(i / 2);
        const Quantized q = quantize(value, bits, static_cast<int>(i % 2));
        table[value].stored[i % 2] = q.stored;
        table[value].errors[i % 2] = squared(q.wide - static_cast<float>(value) / 255 * 255);
    }
    return table;
}

/// Each end takes the parity bit that serves its first `channels` channels best.
void quantizeApart(const std::array<Rgba, 2>& ends, unsigned channels, unsigned subset, bc7::Block& out) {
    static const std::array tables = {parityTable(5), parityTable(7)};
    const auto& table = tables[bc7::kModes[out.mode].colorBits == 7 ? 1 : 0];
    for (unsigned e = 0; e < 2; ++e) {
        std::array<float, 2> errors{};
        for (unsigned c = 0; c < channels; ++c)
            errors = {errors[0] + table[ends[e][c]].errors[0], errors[1] + table[ends[e][c]].errors[1]};
        const uint8_t parity = out.parity[subset][e] = errors[1] < errors[0] ? 1 : 0;
        for (unsigned c = 0; c < 4; ++c)
            out.endpoints[subset][e][c] = c < channels ? table[ends[e][c]].stored[parity] : 127;
    }
}

void quantizeTogether(const std::array<Rgba, 2>& ends, unsigned subset, bc7::Block& out) {
    std::array<std::array<Rgba, 2>, 2> stored{};
    std::array<float, 2> errors{};
    for (unsigned parity = 0; parity < 2; ++parity) {
        for (unsigned c = 0; c < 3; ++c) {
            const auto errorOfEnd = [&](unsigned e) {
                const Quantized q = quantize(ends[e][c], bc7::kModes[out.mode].colorBits, static_cast<int>(parity));
                stored[parity][e][c] = q.stored;
                return squared(q.wide / 255 - static_cast<float>(ends[e][c]) / 255);
            };
            errors[parity] += errorOfEnd(0) + errorOfEnd(1);
        }
    }
    out.parity[subset][0] = errors[1] < errors[0] ? 1 : 0;
    out.endpoints[subset] = stored[out.parity[subset][0]];
}

void quantizeEnds(std::array<Rgba, 2> ends, unsigned channels, unsigned subset, bc7::Block& out) {
    const bc7::Mode& mode = bc7::kModes[out.mode];
    if (mode.parity == bc7::Parity::PerEndpoint)
        return quantizeApart(ends, channels, subset, out);
    if (mode.parity == bc7::Parity::PerSubset)
        return quantizeTogether(ends, subset, out);
    for (Rgba& end : ends) {
        if (out.rotation != 0)
            std::swap(end[out.rotation - 1U], end[kAlpha]);
        for (unsigned c = 0; c < 3; ++c)
            end[c] = narrow(end[c], (1U << mode.colorBits) - 1);
    }
    out.endpoints[subset] = ends;
}

BlockValues indicesOf(BlockValues weights, unsigned weightBits, unsigned indexBits) {
    if (weightBits == indexBits)
        return weights;
    for (uint8_t& weight : weights) {
        // Five bits lose their lowest, but for two weights that lie nearer to the neighbouring index.
        weight = weightBits <= indexBits ? widen(weight, weightBits, indexBits)
                 : weight == 14          ? uint8_t{6}
                 : weight == 17          ? uint8_t{9}
                                         : static_cast<uint8_t>(weight / 2);
    }
    return weights;
}

/// Mode 6 is exact unless the colour has both a 0 and a 255, which need different parity bits.
bc7::Block solidBlock(Rgba color) {
    const bool needsEven = std::ranges::find(color, 0) != color.end();
    const bool needsOdd = std::ranges::find(color, 255) != color.end();
    bc7::Block out{.mode = needsEven && needsOdd ? uint8_t{5} : uint8_t{6}};
    const fit::SolidTable& table = out.mode == 5 ? fit::kBc7Solid : needsOdd ? fit::kBc7OddSolid : fit::kBc7EvenSolid;
    for (unsigned c = 0; c < 4; ++c) {
        const bool isExact = out.mode == 5 && c == kAlpha;
        out.endpoints[0][0][c] = isExact ? color[c] : table[color[c]].first;
        out.endpoints[0][1][c] = isExact ? color[c] : table[color[c]].second;
    }
    out.parity[0].fill(needsOdd ? 1 : 0);
    out.indices[0].fill(out.mode == 5 ? 1 : 5);
    return out;
}

Bits128 bc7Of(const uastc::Block& block) {
    if (block.isSolid())
        return bc7::pack(solidBlock(block.solidColor));
    const astc::DirectBlock& ramps = block.ramps;
    bc7::Block out{.mode = kBc7ModeOf[block.mode], .partition = block.bc7Partition};
    const bc7::Mode& mode = bc7::kModes[out.mode];
    if (ramps.planes() == 2)
        out.rotation = (ramps.secondPlaneChannel + 1) & 3;

    // The two formats draw the same shape, so any texel of a BC7 subset shows which UASTC subset it lies in.
    const BlockValues& subsetOf = astc::partitionPattern(ramps.partitions, ramps.partitionSeed);
    const bc7::Partition& shape = bc7::partition(mode.subsets, out.partition);
    for (unsigned subset = 0; subset < mode.subsets; ++subset)
        quantizeEnds(ramps.widenedEndpoints(subsetOf[shape.anchors[subset]]), ramps.channels == 3 ? 3 : 4, subset, out);
    for (unsigned plane = 0; plane < ramps.planes(); ++plane)
        out.indices[plane] = indicesOf(ramps.weightsOf(plane), ramps.weightBits, mode.indexBits[plane]);
    return bc7::pack(out);
}

} // namespace

void toBc7(const uastc::PackedSurface& surface, const Strip& strip) {
    mapBlocks(surface, strip, bc7Of);
}

} // namespace texscope
