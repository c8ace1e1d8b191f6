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
    for (size_t first = 0; first < values.size() && range.radix > 1; first += range.digitsPerGroup()) {
        const auto digits = std::min(static_cast<unsigned>(values.size() - first), range.digitsPerGroup());
        uint32_t number = 0;
        for (unsigned i = digits; i-- > 0;)
            number = number * range.radix + (values[first + i] >> range.bits);
        out.write(number, range.digitBits(digits));
    }
    for (const uint8_t value : values)
        out.write(bitsOf(value, 0, range.bits), range.bits);
}

} // namespace

Block blockOfMode(uint8_t number, size_t pattern) {
    const Mode& mode = kModes[number];
    const Pattern shape = mode.subsets() > 1 ? patternsOf(mode)[pattern] : Pattern{};
    return {.mode = number,
            .ramps = {.partitions = mode.subsets(),
                      .partitionSeed = shape.astcSeed,
                      .channels = mode.channels,
                      .weightBits = mode.weightBits,
                      .endpointRange = astc::rangeWithLevels(mode.endpointLevels)},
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
    const astc::DirectBlock& ramps = block.ramps;
    writeHints(out, mode, block.hints);
    const std::span<const Pattern> patterns = patternsOf(mode);
    out.write(
        static_cast<uint64_t>(std::ranges::find(patterns, ramps.partitionSeed, &Pattern::astcSeed) - patterns.begin()),
        patternBits(mode));
    if (mode.planes == 2 && mode.channels != 2)
        out.write(ramps.secondPlaneChannel, 2);
    writeEndpoints(out, astc::kRanges[ramps.endpointRange],
                   Bytes(ramps.endpoints).first(size_t{mode.subsets()} * mode.channels * 2));
    const std::array weights = {ramps.weightsOf(0), ramps.weightsOf(mode.planes - 1U)};
    const BlockValues& subsetOf = astc::partitionPattern(mode.subsets(), ramps.partitionSeed);
    for (unsigned i = 0, unseen = 7; i < 16; unseen &= ~(1U << subsetOf[i++])) {
        for (unsigned plane = 0; plane < mode.planes; ++plane)
            out.write(weights[plane][i], mode.weightBits - (unseen >> subsetOf[i] & 1));
    }
    return out.bits();
}

} // namespace texscope::uastc
