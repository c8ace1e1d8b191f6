// BC6H from UASTC HDR 4×4, block to block (docs/bc6h.md).
//
// That codec is the part of ASTC HDR that BC6H can follow: a weight for each texel, RGB endpoints, and only partitions
// that both formats have. Both blend in something close to a logarithm. So the endpoints are carried over as half
// floats, each weight becomes a selector near it, and the block takes the most precise mode that has room for the
// endpoints. No texel is decoded and no error is measured.

#include "transcode/targets/to_bc6h_from_uastc.h"

#include "blocks/astc/hdr_endpoints.h"
#include "blocks/astc/layout.h"
#include "blocks/astc/legality.h"
#include "blocks/bc/bc6h_block.h"
#include "payload/uastc/modes.h"

namespace texscope {
namespace {

constexpr unsigned kMostWeightLevels = 16;
/// Weights of this many levels match the selectors of two subsets, so even a block of one subset is written as two.
constexpr unsigned kLevelsOfTwoSubsets = 8;

/// By the range of the weights, the selector of each weight in ascending order. These are Basis Universal's choices,
/// which are not always the nearest.
using SelectorTable = std::array<std::array<uint8_t, kMostWeightLevels>, astc::rangeWithLevels(kMostWeightLevels) + 1>;
constexpr SelectorTable kOneSubsetSelectors = {{{},
                                                {0, 8, 15},
                                                {0, 5, 10, 15},
                                                {0, 4, 7, 11, 15},
                                                {0, 3, 6, 9, 12, 15},
                                                {},
                                                {0, 2, 3, 5, 6, 9, 10, 12, 13, 15},
                                                {0, 1, 2, 4, 5, 6, 9, 10, 11, 13, 14, 15},
                                                {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}}};
constexpr SelectorTable kTwoSubsetSelectors = {
    {{}, {0, 4, 7}, {0, 2, 5, 7}, {0, 2, 4, 5, 7}, {0, 1, 3, 4, 6, 7}, {0, 1, 2, 3, 4, 5, 6, 7}}};

/// The same table by stored weight. ASTC does not store the levels of a trit or a quint with plain bits in order.
SelectorTable byStoredWeight(const SelectorTable& ascending) {
    SelectorTable table{};
    for (astc::RangeIndex range = 0; range <= astc::rangeWithLevels(kMostWeightLevels); ++range) {
        const Bytes weights = Bytes(astc::weightValues(range)).first(astc::kRanges[range].levels());
        for (size_t stored = 0; stored < weights.size(); ++stored) {
            const auto rank = std::ranges::count_if(weights, [&](uint8_t other) { return other < weights[stored]; });
            table[range][stored] = ascending[range][static_cast<size_t>(rank)];
        }
    }
    return table;
}

BlockValues readSelectors(Bits128 block, astc::RangeIndex range, unsigned subsets) {
    static const std::array tables = {byStoredWeight(kOneSubsetSelectors), byStoredWeight(kTwoSubsetSelectors)};
    const auto& selectorOf = tables[subsets - 1][range];
    BlockValues selectors;
    BlockReader reader(block.reversed());
    astc::readSequence(reader, astc::kRanges[range], selectors);
    for (uint8_t& value : selectors)
        value = selectorOf[value];
    return selectors;
}

/// The largest range of which `values` fit in `bits`.
astc::RangeIndex endpointRangeFor(unsigned values, unsigned bits) {
    astc::RangeIndex range = astc::rangeWithLevels(256);
    while (range > 0 && astc::kRanges[range].sequenceBits(values) > bits)
        --range;
    return range;
}

/// The range of the endpoints, if the codec has this combination of subsets, endpoint modes and ranges.
std::optional<astc::RangeIndex> allowedEndpointRange(const astc::Layout& layout, unsigned weightLevels) {
    constexpr unsigned kLeastWeightLevels = 3;
    constexpr unsigned kMostLevelsOfTwoRgbLines = 4;
    const unsigned mode = layout.endpointModes[0];
    if (layout.partitions > 2 || (mode != astc::kHdrRgbScale && mode != astc::kHdrRgb) ||
        layout.endpointModes[layout.partitions - 1] != mode)
        return std::nullopt;
    const unsigned mostLevels = layout.partitions == 1  ? kMostWeightLevels
                                : mode == astc::kHdrRgb ? kMostLevelsOfTwoRgbLines
                                                        : kLevelsOfTwoSubsets;
    if (weightLevels < kLeastWeightLevels || weightLevels > mostLevels)
        return std::nullopt;

    // Two equal modes can also be stored as if they differed. That takes two more bits, which must not cost range.
    const unsigned values = layout.partitions * astc::valueCount(mode);
    const unsigned weightBits = astc::kRanges[astc::rangeWithLevels(weightLevels)].sequenceBits(kTexelsPerBlock);
    const astc::RangeIndex range = endpointRangeFor(values, layout.endpointEnd - layout.endpointStart);
    if (range != endpointRangeFor(values, 128 - weightBits - layout.endpointStart))
        return std::nullopt;
    return range;
}

/// The endpoints of each ASTC subset as codes. Empty if one is too large for a half float.
std::optional<bc6h::Lines> readLines(Bits128 block, const astc::Layout& layout, astc::RangeIndex range) {
    const size_t count = astc::valueCount(layout.endpointModes[0]);
    std::array<uint8_t, astc::kMostEndpointValues> storage{};
    const MutableBytes values = MutableBytes(storage).first(layout.partitions * count);
    BlockReader reader(block);
    reader.skip(layout.endpointStart);
    astc::readSequence(reader, astc::kRanges[range], values);
    const auto& wide = astc::endpointValues(range);
    for (uint8_t& value : values)
        value = wide[value];

    bc6h::Lines lines{};
    for (unsigned subset = 0; subset < layout.partitions; ++subset) {
        lines[subset] = astc::decodeHdrEndpoints(layout.endpointModes[0], values.subspan(subset * count, count));
        for (bc6h::Color& endpoint : lines[subset]) {
            for (int& value : endpoint) {
                value = astc::halfOfHdrEndpoint(value);
                if (value > bc6h::kLargestCode)
                    return std::nullopt;
            }
        }
    }
    return lines;
}

/// The colour must be HDR, finite and not negative.
std::optional<Bits128> fromVoidExtent(Bits128 block) {
    constexpr uint32_t kExponentOfHalf = 0x7C00;
    const astc::Verdict verdict = astc::examine(kAstc4x4Format, block);
    const auto half = [&](unsigned channel) { return static_cast<int>(bitsOf(block.high, 16 * channel, 16)); };
    const bc6h::Color color = {half(kRed), half(kGreen), half(kBlue)};
    if (verdict.fault != nullptr || !verdict.isHdr || std::ranges::max(color) > bc6h::kLargestCode ||
        (half(kAlpha) & kExponentOfHalf) == kExponentOfHalf)
        return std::nullopt;
    return bc6h::packSolid(color);
}

} // namespace

std::optional<Bits128> bc6hOfUastcHdr(Bits128 block) {
    if (astc::isVoidExtent(block))
        return fromVoidExtent(block);
    const std::optional<astc::WeightGrid>& grid = astc::kFlatGrids[bitsOf(block.low, 0, astc::kBlockModeBits)];
    if (!grid || grid->width != 4 || grid->height != 4 || grid->planes != 1 || !astc::hasLegalSize(*grid))
        return std::nullopt;
    const astc::Layout layout = astc::readLayout(block, *grid);
    const unsigned weightLevels = astc::kRanges[grid->range].levels();
    const std::optional<astc::RangeIndex> endpointRange = allowedEndpointRange(layout, weightLevels);
    const std::optional<bc6h::Lines> lines = endpointRange ? readLines(block, layout, *endpointRange) : std::nullopt;
    if (!lines)
        return std::nullopt;

    bc6h::Sketch sketch{.subsets = layout.partitions, .lines = *lines};
    if (layout.partitions == 2) {
        const auto pattern = std::ranges::find(uastc::kTwoSubsetPatterns, layout.seed, &uastc::Pattern::astcSeed);
        if (pattern == uastc::kTwoSubsetPatterns.end() || pattern->bc7Partition >= bc6h::kPartitions)
            return std::nullopt;
        sketch.partition = pattern->bc7Partition;
        // In BC6H, the first texel is always in the first subset.
        if (astc::partitionPattern(2, layout.seed)[0] != 0)
            std::swap(sketch.lines[0], sketch.lines[1]);
    } else if (weightLevels == kLevelsOfTwoSubsets) {
        sketch.subsets = 2;
        sketch.lines[1] = sketch.lines[0];
    }
    sketch.selectors = readSelectors(block, grid->range, sketch.subsets);
    return bc6h::pack(bc6h::inFinestMode(sketch));
}

} // namespace texscope
