#include "blocks/astc/legality.h"

#include "blocks/astc/layout.h"

namespace texscope::astc {
namespace {

/// Section "Void-Extent Blocks". The bounds fill the lower half of the block from its top down.
Verdict examineVoidExtent(Bits128 block, bool isVolume) {
    if (!isVolume && bitsOf(block.low, 10, 2) != 0b11)
        return {"is a void extent whose reserved bits are not set"};
    const unsigned axes = isVolume ? 3 : 2;
    const unsigned boundBits = isVolume ? 9 : 13;
    const unsigned firstBit = 64 - 2 * axes * boundBits;
    const bool isUnbounded = block.low >> firstBit == UINT64_MAX >> firstBit;
    for (unsigned axis = 0; axis < axes && !isUnbounded; ++axis) {
        const unsigned low = bitsOf(block.low, firstBit + 2 * axis * boundBits, boundBits);
        const unsigned high = bitsOf(block.low, firstBit + (2 * axis + 1) * boundBits, boundBits);
        if (low >= high)
            return {"is a void extent that ends before it starts"};
    }
    return {.isHdr = bitsOf(block.low, 9, 1) != 0};
}

bool isHdrMode(unsigned endpointMode) {
    return endpointMode == 2 || endpointMode == 3 || endpointMode == 7 || endpointMode == 11 || endpointMode >= 14;
}

} // namespace

Verdict examine(const BlockFormat& format, Bits128 block) {
    const bool isVolume = format.blockDepth > 1;
    if (isVoidExtent(block))
        return examineVoidExtent(block, isVolume);
    const std::optional<WeightGrid>& grid =
        (isVolume ? kVolumeGrids : kFlatGrids)[bitsOf(block.low, 0, kBlockModeBits)];
    if (!grid)
        return {"has a reserved block mode"};
    if (grid->width > format.blockWidth || grid->height > format.blockHeight || grid->depth > format.blockDepth)
        return {"has a weight grid that is larger than the block"};
    if (!hasLegalSize(*grid))
        return {"has more than 64 weights, or weights that do not take 24 to 96 bits"};

    const Layout layout = readLayout(block, *grid);
    if (layout.partitions == 4 && grid->planes == 2)
        return {"has both four partitions and two planes"};
    Verdict verdict;
    unsigned values = 0;
    for (unsigned partition = 0; partition < layout.partitions; ++partition) {
        values += valueCount(layout.endpointModes[partition]);
        verdict.isHdr = verdict.isHdr || isHdrMode(layout.endpointModes[partition]);
    }
    if (values > kMostEndpointValues)
        return {"has more than 18 endpoint values"};
    constexpr Range kCoarsestEndpoints = kRanges[rangeWithLevels(6)];
    if (layout.endpointStart + kCoarsestEndpoints.sequenceBits(values) > layout.endpointEnd)
        return {"leaves too few bits for its endpoints"};
    return verdict;
}

} // namespace texscope::astc
