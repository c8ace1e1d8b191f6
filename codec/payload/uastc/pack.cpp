// The inverse of block.cpp, which describes the block.

#include "payload/uastc/block.h"

#include <algorithm>

namespace texscope::uastc {
namespace {

void writeHints(BlockWriter& out, const Mode& mode, const Hints& hints) {
    out.write(hints.bc1Endpoints ? 1 : 0, 1);
    if (mode.hasLongHints)
        out.write(hints.bc1Weights ? 1 : 0, 1);
    out.write(hints.etcFlipped ? 1 : 0, 1);
    out.write(hints.etcDifferential ? 1 : 0, 1);
    for (const uint8_t table : hints.etcTables)
        out.write(table, 3);
    if (mode.hasLongHints)
        out.write(hints.etcBias.value_or(0), 5);
    if (mode.hasAlpha()) {
        out.write(hints.eacTable, 4);
        out.write(hints.eacMultiplier, 4);
    }
}

void writeSolid(BlockWriter& out, const Block& block) {
    for (const uint8_t channel : block.solidColor)
        out.write(channel, 8);
    out.write(block.hints.etcDifferential ? 1 : 0, 1);
    out.write(block.hints.etcTables[0], 3);
    out.write(block.hints.etcSolidSelector, 2);
    for (const uint8_t channel : block.hints.etcSolidColor)
        out.write(channel, 5);
}

void writeEndpoints(BlockWriter& out, astc::Range range, Bytes values) {
    if (range.radix > 1) {
        for (size_t first = 0; first < values.size(); first += range.digitsPerGroup()) {
            const auto digits = std::min(static_cast<unsigned>(values.size() - first), range.digitsPerGroup());
            out.write(range.digitsAsNumber(values.subspan(first, digits)), range.digitBits(digits));
        }
    }
    for (const uint8_t value : values)
        out.write(bitsOf(value, 0, range.bits), range.bits);
}

void writeWeights(BlockWriter& out, const Mode& mode, const astc::DirectBlock& direct) {
    const std::array weights = {direct.weightsOf(0), direct.weightsOf(mode.planes - 1U)};
    const BlockValues& subsetOf = astc::partitionPattern(mode.subsets(), direct.partitionSeed);
    unsigned anchoredSubsets = 0;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        const unsigned subset = 1U << subsetOf[texel];
        const bool isAnchor = (anchoredSubsets & subset) == 0;
        anchoredSubsets |= subset;
        for (unsigned plane = 0; plane < mode.planes; ++plane)
            out.write(weights[plane][texel], mode.weightBits - (isAnchor ? 1U : 0U));
    }
}

} // namespace

Block blockOfMode(uint8_t number, size_t pattern) {
    const Mode& mode = kModes[number];
    const Pattern shape = mode.subsets() > 1 ? patternsOf(mode)[pattern] : Pattern{};
    return {.mode = number,
            .interpolated = {.partitions = mode.subsets(),
                             .partitionSeed = shape.astcSeed,
                             .channels = mode.channels,
                             .weightBits = mode.weightBits,
                             .endpointRange = mode.endpointRange()},
            .bc7Partition = shape.bc7Partition};
}

Bits128 pack(const Block& block) {
    const Mode& mode = kModes[block.mode];
    BlockWriter out;
    out.write(mode.code, mode.codeBits);
    if (block.isSolid()) {
        writeSolid(out, block);
        return out.bits();
    }
    const astc::DirectBlock& direct = block.interpolated;
    writeHints(out, mode, block.hints);
    const std::span<const Pattern> patterns = patternsOf(mode);
    const auto pattern = std::ranges::find(patterns, direct.partitionSeed, &Pattern::astcSeed);
    ASSERT(patterns.empty() || pattern != patterns.end());
    out.write(static_cast<uint64_t>(pattern - patterns.begin()), patternBits(mode));
    if (mode.storesPlaneChannel())
        out.write(direct.secondPlaneChannel, kPlaneChannelBits);
    writeEndpoints(out, astc::kRanges[direct.endpointRange], Bytes(direct.endpoints).first(mode.endpointValues()));
    writeWeights(out, mode, direct);
    return out.bits();
}

} // namespace texscope::uastc
