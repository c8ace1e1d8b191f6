// UASTC to BC7 (Khronos Data Format Specification 1.4, UASTC, "Transcoding to BC7").
//
// UASTC has only the modes and partitions that BC7 can draw too, so no texel is decoded and nothing is searched for.
// The mode and the partition are looked up, the endpoints are rounded to BC7's precision, and the weights are scaled to
// its selectors.
//
// Most of the code is about parity bits. In some modes, the lowest bit of an endpoint is shared by all its channels, or
// by both endpoints of a subset. Both values of that bit are tried, and the one with less error is kept.
#include "transcode/targets/to_bc7_from_uastc.h"

#include "blocks/bc/bc7.h"
#include "blocks/channels.h"
#include "transcode/tables/fit_tables.h"

namespace texscope {
namespace {

/// The BC7 mode of each UASTC mode ("Interpolated blocks"). The solid mode chooses between 5 and 6.
constexpr std::array<uint8_t, uastc::kModeCount> kBc7ModeOf = {6, 3, 1, 2, 3, 6, 5, 2, 6, 7, 6, 5, 6, 5, 6, 6, 7, 5, 6};

using EndpointPair = std::array<Rgba, 2>;

struct Quantized {
    uint8_t stored; ///< Without the parity bit.
    float decoded;  ///< From 0 to 255.
};

/// The value of `bits` bits that, with `parity` below it, is nearest to an 8-bit one. The specification works in single
/// precision, which decides some ties.
Quantized quantize(uint8_t value, unsigned bits, int parity) {
    const int largestWithParity = (2 << bits) - 1;
    const float scaled = static_cast<float>(value) / 255 * static_cast<float>(largestWithParity);
    const int stored = std::min(roundHalfUp((scaled - static_cast<float>(parity)) / 2), largestWithParity / 2);
    return {.stored = static_cast<uint8_t>(stored),
            .decoded = static_cast<float>(widen(static_cast<uint32_t>(stored * 2 + parity), bits + 1))};
}

float squared(float value) {
    return value * value;
}

/// What an 8-bit value becomes, by parity bit.
struct ByParity {
    std::array<float, 2> squaredErrors;
    std::array<uint8_t, 2> stored;
};

std::array<ByParity, 256> parityTable(unsigned bits) {
    std::array<ByParity, 256> table{};
    for (unsigned value = 0; value < 256; ++value) {
        // The specification measures the error against the value that it has first divided by 255.
        const float wanted = static_cast<float>(value) / 255 * 255;
        for (int parity = 0; parity < 2; ++parity) {
            const Quantized quantized = quantize(static_cast<uint8_t>(value), bits, parity);
            table[value].stored[parity] = quantized.stored;
            table[value].squaredErrors[parity] = squared(quantized.decoded - wanted);
        }
    }
    return table;
}

/// Each endpoint takes the parity bit that serves its first `channels` channels best ("Endpoint P-bits computation").
/// So an opaque block in mode 6 can end up with an alpha of 254, as the specification notes.
void quantizeWithParityPerEndpoint(const EndpointPair& endpoints, unsigned channels, unsigned subset, bc7::Block& out) {
    constexpr uint8_t kLargestMode6Alpha = 127;
    static const std::array tables = {parityTable(5), parityTable(7)};
    const auto& table = tables[bc7::kModes[out.mode].colorBits == 7 ? 1 : 0];
    for (unsigned end = 0; end < 2; ++end) {
        const Rgba& endpoint = endpoints[end];
        float errorIfEven = 0;
        float errorIfOdd = 0;
        for (unsigned c = 0; c < channels; ++c) {
            errorIfEven += table[endpoint[c]].squaredErrors[0];
            errorIfOdd += table[endpoint[c]].squaredErrors[1];
        }
        const uint8_t parity = errorIfOdd < errorIfEven ? 1 : 0;
        out.parity[subset][end] = parity;
        for (unsigned c = 0; c < 4; ++c)
            out.endpoints[subset][end][c] = c < channels ? table[endpoint[c]].stored[parity] : kLargestMode6Alpha;
    }
}

/// Both endpoints share the parity bit, in mode 1 ("Subset P-bits computation").
void quantizeWithParityPerSubset(const EndpointPair& endpoints, unsigned subset, bc7::Block& out) {
    const unsigned bits = bc7::kModes[out.mode].colorBits;
    std::array<EndpointPair, 2> storedByParity{};
    std::array<float, 2> errorByParity{};
    for (int parity = 0; parity < 2; ++parity) {
        for (unsigned c = 0; c < 3; ++c) {
            std::array<float, 2> errors{};
            for (unsigned end = 0; end < 2; ++end) {
                const Quantized quantized = quantize(endpoints[end][c], bits, parity);
                storedByParity[parity][end][c] = quantized.stored;
                errors[end] = squared(quantized.decoded / 255 - static_cast<float>(endpoints[end][c]) / 255);
            }
            errorByParity[parity] += errors[0] + errors[1];
        }
    }
    const uint8_t parity = errorByParity[1] < errorByParity[0] ? 1 : 0;
    out.parity[subset][0] = parity;
    out.endpoints[subset] = storedByParity[parity];
}

/// For modes 2 and 5. The channel that a rotation names is stored in the place of alpha, where it keeps eight bits.
void quantizeWithoutParity(EndpointPair endpoints, unsigned subset, bc7::Block& out) {
    const unsigned largest = (1U << bc7::kModes[out.mode].colorBits) - 1;
    for (Rgba& endpoint : endpoints) {
        if (out.rotation != 0)
            std::swap(endpoint[out.rotation - 1U], endpoint[kAlpha]);
        for (unsigned c = 0; c < 3; ++c)
            endpoint[c] = narrow(endpoint[c], largest);
    }
    out.endpoints[subset] = endpoints;
}

void quantizeEndpoints(const EndpointPair& endpoints, unsigned channels, unsigned subset, bc7::Block& out) {
    switch (bc7::kModes[out.mode].parity) {
    case bc7::Parity::PerEndpoint:
        return quantizeWithParityPerEndpoint(endpoints, channels, subset, out);
    case bc7::Parity::PerSubset:
        return quantizeWithParityPerSubset(endpoints, subset, out);
    case bc7::Parity::None:
        return quantizeWithoutParity(endpoints, subset, out);
    }
}

/// A weight of five bits loses its lowest, except for two that lie nearer to the neighbouring selector ("Weights").
uint8_t selectorOfFiveBits(uint8_t weight) {
    if (weight == 14)
        return 6;
    if (weight == 17)
        return 9;
    return weight / 2;
}

BlockValues selectorsOf(BlockValues weights, unsigned weightBits, unsigned selectorBits) {
    if (weightBits == selectorBits)
        return weights;
    for (uint8_t& weight : weights)
        weight = weightBits < selectorBits ? widen(weight, weightBits, selectorBits) : selectorOfFiveBits(weight);
    return weights;
}

/// Mode 6 is exact unless the colour has both a 0 and a 255, which need different parity bits. Mode 5 has no parity
/// bits, and is exact for every colour ("Solid color blocks").
bc7::Block solidBlock(Rgba color) {
    const bool needsEven = std::ranges::find(color, 0) != color.end();
    const bool needsOdd = std::ranges::find(color, 255) != color.end();
    const bool isMode5 = needsEven && needsOdd;
    const fit::SolidTable& mode6Table = needsOdd ? fit::kBc7OddSolid : fit::kBc7EvenSolid;
    const fit::SolidTable& table = isMode5 ? fit::kBc7Solid : mode6Table;

    bc7::Block out{.mode = isMode5 ? uint8_t{5} : uint8_t{6}};
    auto& [first, second] = out.endpoints[0];
    for (unsigned c = 0; c < 4; ++c) {
        const bool hasEightBits = isMode5 && c == kAlpha;
        first[c] = hasEightBits ? color[c] : table[color[c]].first;
        second[c] = hasEightBits ? color[c] : table[color[c]].second;
    }
    out.parity[0].fill(needsOdd ? 1 : 0);
    out.selectors[0].fill(isMode5 ? fit::kSolidSelector : fit::kMode6SolidSelector);
    return out;
}

Bits128 bc7Of(const uastc::Block& block) {
    if (block.isSolid())
        return bc7::pack(solidBlock(block.solidColor));
    const astc::DirectBlock& source = block.interpolated;
    bc7::Block out{.mode = kBc7ModeOf[block.mode], .partition = block.bc7Partition};
    const bc7::Mode& mode = bc7::kModes[out.mode];
    // BC7's second selectors serve alpha, unless a rotation of 1 to 3 names red, green or blue ("Dual-plane blocks").
    if (source.planes() == 2 && source.secondPlaneChannel != kAlpha)
        out.rotation = static_cast<uint8_t>(source.secondPlaneChannel + 1);

    // The two formats draw the same shape, so any texel of a BC7 subset shows which UASTC subset it lies in.
    const BlockValues& sourceSubsetOf = astc::partitionPattern(source.partitions, source.partitionSeed);
    const bc7::Partition& partition = bc7::partition(mode.subsets, out.partition);
    const unsigned channels = source.channels == 3 ? 3 : 4; // Luminance with alpha widens to four.
    for (unsigned subset = 0; subset < mode.subsets; ++subset) {
        const unsigned sourceSubset = sourceSubsetOf[partition.anchors[subset]];
        quantizeEndpoints(source.widenedEndpoints(sourceSubset), channels, subset, out);
    }
    for (unsigned plane = 0; plane < source.planes(); ++plane)
        out.selectors[plane] = selectorsOf(source.weightsOf(plane), source.weightBits, mode.selectorBits[plane]);
    return bc7::pack(out);
}

} // namespace

void toBc7(const uastc::PackedSurface& surface, const Strip& strip) {
    mapBlocks(surface, strip, bc7Of);
}

} // namespace texscope
