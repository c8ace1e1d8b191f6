// XUBC7 to ASTC 4×4: a model of Basis Universal's transcode.
//
// Each BC7 block becomes the ASTC block of the same shape, with its endpoints rounded to the nearest that ASTC has room
// for. Nothing is solved for and no errors are compared. ASTC spends more bits on its header, so a block whose
// selectors are smooth enough drops to a grid of 4×3 or 3×4 weights, which buys back precision.
//
// A block whose partition ASTC lacks is first encoded as BC7 again, with only the partitions that both formats have.
#include "transcode/models/astc_from_bc7.h"

#include "blocks/astc/logical_block.h"
#include "blocks/channels.h"
#include "transcode/models/astc_endpoints.h"
#include "transcode/models/bc7_from_texels.h"

namespace texscope::models {
namespace {

struct Precision {
    astc::RangeIndex endpoints;
    astc::RangeIndex weights;
};

constexpr Precision levels(unsigned ofEndpoints, unsigned ofWeights) {
    return {.endpoints = astc::rangeWithLevels(ofEndpoints), .weights = astc::rangeWithLevels(ofWeights)};
}

/// What a kind of BC7 block becomes.
struct Shape {
    astc::EndpointMode endpointMode;
    /// The most that the smaller grid may lose: the sum of the squared errors, in steps of a selector.
    int mostLoss;
    Precision smallerGrid;
    Precision fullGrid;
};

constexpr int kNever = -1;
constexpr Shape kOpaqueMode6{astc::kRgb, 6, levels(256, 16), levels(192, 16)};
constexpr Shape kMode6{astc::kRgba, kNever, {}, levels(96, 12)};
constexpr Shape kOpaqueMode5{astc::kRgb, 8, levels(256, 4), levels(160, 4)};
constexpr Shape kMode5{astc::kRgba, 8, levels(192, 4), levels(48, 4)};
constexpr Shape kOpaqueMode4{astc::kRgb, 8, levels(64, 8), levels(160, 4)};
constexpr Shape kMode4{astc::kRgba, 8, levels(48, 6), levels(48, 4)};
constexpr Shape kMode1{astc::kRgb, 4, levels(32, 8), levels(32, 5)};
constexpr Shape kMode3{astc::kRgb, 4, levels(64, 4), levels(40, 4)};
constexpr Shape kMode7{astc::kRgba, 4, levels(24, 4), levels(16, 4)};
constexpr Shape kThreeScaledSubsets{astc::kRgbScale, 6, levels(32, 8), levels(40, 4)};
constexpr Shape kThreeSubsets{astc::kRgb, 3, levels(16, 4), levels(12, 4)};

/// A BC7 block in ASTC's terms.
struct Source {
    uint8_t mode = 0;
    uint8_t partitions = 1;
    uint16_t seed = 0;
    uint8_t secondPlaneChannel = astc::kNoSecondPlane;
    std::array<EndpointPair, 3> lines{};    ///< By ASTC's partition, widened and with the rotation undone.
    std::array<BlockValues, 2> selectors{}; ///< By plane.
    std::array<unsigned, 2> selectorBits{};
    BlockTexels texels{}; ///< Only if `projects`.

    [[nodiscard]] unsigned planes() const { return secondPlaneChannel == astc::kNoSecondPlane ? 1 : 2; }
    /// Whether the weights are chosen anew on the rounded lines. Otherwise the selectors are carried over.
    [[nodiscard]] bool projects() const { return mode <= 3; }
};

EndpointPair widenedLine(const bc7::Block& block, unsigned subset) {
    const bc7::Mode& mode = bc7::kModes[block.mode];
    EndpointPair line;
    for (unsigned end = 0; end < 2; ++end) {
        const unsigned parity = block.parity[subset][mode.parity == bc7::Parity::PerEndpoint ? end : 0];
        line[end][kAlpha] = 255;
        for (unsigned c = 0; c < mode.storedChannels(); ++c) {
            const unsigned bits = c == kAlpha ? mode.alphaBits : mode.colorBits;
            const unsigned stored = block.endpoints[subset][end][c];
            line[end][c] =
                mode.parity == bc7::Parity::None ? widen(stored, bits) : widen(stored * 2 + parity, bits + 1);
        }
    }
    return line;
}

/// The block's partition must be one that ASTC has.
Source sourceOf(const bc7::Block& block) {
    const bc7::Mode& mode = bc7::kModes[block.mode];
    Source source{.mode = block.mode, .partitions = mode.subsets};
    if (mode.subsets > 1)
        source.seed = astcSeedOf(mode.subsets, block.partition).value_or(0);
    const BlockValues& partitionOf = astc::partitionPattern(mode.subsets, source.seed);
    for (unsigned subset = 0; subset < mode.subsets; ++subset)
        source.lines[partitionOf[bc7::partition(mode.subsets, block.partition).anchors[subset]]] =
            widenedLine(block, subset);
    for (unsigned plane = 0; plane < mode.selectorSets(); ++plane) {
        source.selectors[plane] = block.selectors[plane ^ block.swapsSelectors];
        source.selectorBits[plane] = mode.selectorBits[plane ^ block.swapsSelectors];
    }
    if (mode.selectorSets() == 2) {
        source.secondPlaneChannel = static_cast<uint8_t>((block.rotation + 3) % 4);
        for (Rgba& end : source.lines[0])
            std::swap(end[source.secondPlaneChannel], end[kAlpha]);
    }
    if (source.projects())
        source.texels = bc7::decode(bc7::pack(block));
    return source;
}

bool isNearlyScaled(const EndpointPair& line) {
    constexpr int kMostSquaredError = 768;
    const StoredLine scaled = scaledLine(line, astc::rangeWithLevels(256));
    const Rgba darker = line[scaled.isReversed ? 1 : 0];
    int error = 0;
    for (unsigned c = 0; c < 3; ++c)
        error += (scaled.decoded[0][c] - darker[c]) * (scaled.decoded[0][c] - darker[c]);
    return error <= kMostSquaredError;
}

const Shape& shapeOf(const Source& source) {
    const int leastAlpha = std::min(source.lines[0][0][kAlpha], source.lines[0][1][kAlpha]);
    switch (source.mode) {
    case 1:
        return kMode1;
    case 3:
        return kMode3;
    case 4:
        return leastAlpha == 255 ? kOpaqueMode4 : kMode4;
    case 5:
        return leastAlpha == 255 ? kOpaqueMode5 : kMode5;
    case 6:
        return leastAlpha >= 254 ? kOpaqueMode6 : kMode6;
    case 7:
        return kMode7;
    default:
        return std::ranges::all_of(source.lines, isNearlyScaled) ? kThreeScaledSubsets : kThreeSubsets;
    }
}

/// An ASTC block that has its endpoints, and a selector for each texel that is still to become a weight.
struct Draft {
    astc::LogicalBlock block;
    std::array<StoredLine, 3> lines{};
    std::array<BlockValues, 2> selectors{}; ///< By plane.
    std::array<unsigned, 2> lastSelector{};
    /// Whether all selectors still count from the wrong end. A lone line is turned only after they have been averaged.
    bool isReversed = false;
};

/// All partitions share one endpoint mode, so offsets are used only if they serve all.
bool tryOffsets(Draft& draft, const Source& source) {
    for (unsigned p = 0; p < source.partitions; ++p) {
        const std::optional<StoredLine> line = offsetLine(source.lines[p], draft.block.endpointRange);
        if (!line)
            return false;
        draft.lines[p] = *line;
    }
    draft.block.endpointMode = astc::kRgbOffset;
    return true;
}

uint8_t projected(Rgba texel, const EndpointPair& line, int lastSelector) {
    int along = 0;
    int squaredLength = 0;
    for (unsigned c = 0; c < 3; ++c) {
        along += (texel[c] - line[0][c]) * (line[1][c] - line[0][c]);
        squaredLength += (line[1][c] - line[0][c]) * (line[1][c] - line[0][c]);
    }
    const int nearest = (along * lastSelector + squaredLength / 2) / std::max(squaredLength, 1);
    return static_cast<uint8_t>(std::clamp(nearest, 0, lastSelector));
}

Draft draftOf(const Source& source, astc::EndpointMode mode, Precision precision, bool allowsOffsets) {
    Draft draft{.block = {.weightRange = precision.weights,
                          .secondPlaneChannel = source.secondPlaneChannel,
                          .partitions = source.partitions,
                          .partitionSeed = source.seed,
                          .endpointMode = mode,
                          .endpointRange = precision.endpoints}};
    const bool hasOffsets = allowsOffsets && mode == astc::kRgb && tryOffsets(draft, source);
    const Contraction contraction =
        source.projects() || source.mode == 6 ? Contraction::WherePossible : Contraction::Never;
    const size_t valuesPerLine = astc::valueCount(mode);
    for (size_t p = 0; p < source.partitions; ++p) {
        if (mode == astc::kRgbScale)
            draft.lines[p] = scaledLine(source.lines[p], precision.endpoints);
        else if (!hasOffsets)
            draft.lines[p] = directLine(source.lines[p], mode, precision.endpoints, contraction);
        std::copy_n(draft.lines[p].values.begin(), valuesPerLine, &draft.block.endpoints[p * valuesPerLine]);
    }

    draft.isReversed = source.partitions == 1 && draft.lines[0].isReversed;
    const BlockValues& partitionOf = astc::partitionPattern(source.partitions, source.seed);
    for (unsigned plane = 0; plane < source.planes(); ++plane) {
        const unsigned count =
            source.projects() ? astc::kRanges[precision.weights].levels() : 1U << source.selectorBits[plane];
        const unsigned last = draft.lastSelector[plane] = count - 1;
        for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
            const StoredLine& line = draft.lines[partitionOf[texel]];
            const uint8_t carried = source.selectors[plane][texel];
            draft.selectors[plane][texel] =
                source.projects()
                    ? projected(source.texels[texel], line.decoded, static_cast<int>(last))
                    : static_cast<uint8_t>(line.isReversed != draft.isReversed ? last - carried : carried);
        }
    }
    return draft;
}

/// A grid of three rows keeps the outer two, and this stands for the inner two.
int middleOf(const BlockValues& selectors, unsigned x) {
    return (selectors[4 + x] + selectors[8 + x] + 1) / 2;
}

int lossOfThreeRows(const BlockValues& selectors) {
    // A decoder fills in an inner row from the middle one and the outer one beside it, in sixteenths.
    constexpr int kShareOfMiddle = 11;
    int loss = 0;
    for (unsigned x = 0; x < 4; ++x) {
        for (const auto& [outer, inner] : {std::pair{x, 4 + x}, std::pair{12 + x, 8 + x}}) {
            const int filledIn =
                (kShareOfMiddle * middleOf(selectors, x) + (16 - kShareOfMiddle) * selectors[outer] + 8) >> 4;
            loss += (filledIn - selectors[inner]) * (filledIn - selectors[inner]);
        }
    }
    return loss;
}

std::optional<Extent> smallerGridFor(const Draft& draft, int mostLoss) {
    int ofRows = 0;
    int ofColumns = 0;
    for (const BlockValues& selectors : draft.selectors) {
        ofRows += lossOfThreeRows(selectors);
        ofColumns += lossOfThreeRows(mirroredOnDiagonal(selectors));
    }
    if (std::min(ofRows, ofColumns) > mostLoss)
        return std::nullopt;
    return ofRows < ofColumns ? Extent{4, 3} : Extent{3, 4};
}

Bits128 packed(Draft draft, Extent grid, unsigned planes) {
    astc::LogicalBlock& block = draft.block;
    block.gridWidth = static_cast<uint8_t>(grid.width);
    block.gridHeight = static_cast<uint8_t>(grid.height);
    // The first and the last column or row of texels that a point of the grid stands for.
    const auto texelsAt = [](unsigned point, unsigned points) {
        return points == 4 ? std::pair{point, point} : std::pair{point + point / 2, point + (point + 1) / 2};
    };
    size_t next = 0;
    for (unsigned y = 0; y < grid.height; ++y) {
        const auto [top, bottom] = texelsAt(y, grid.height);
        for (unsigned x = 0; x < grid.width; ++x) {
            const auto [left, right] = texelsAt(x, grid.width);
            for (unsigned plane = 0; plane < planes; ++plane) {
                const BlockValues& selectors = draft.selectors[plane];
                const unsigned mean = (selectors[top * 4 + left] + selectors[bottom * 4 + right] + 1U) / 2;
                const unsigned last = draft.lastSelector[plane];
                const unsigned selector = draft.isReversed ? last - mean : mean;
                block.weights[next++] = nearestStoredWeight(block.weightRange, (selector * 64 + last / 2) / last);
            }
        }
    }
    return astc::pack(block);
}

} // namespace

Bits128 astcFromBc7(Bits128 bits, bool highQuality) {
    std::optional<bc7::Block> block = bc7::unpack(bits);
    if (!block)
        return astc::packSolid(bc7::decode(bits)[0]);
    if (const unsigned subsets = bc7::kModes[block->mode].subsets;
        subsets > 1 && !astcSeedOf(subsets, block->partition))
        block =
            bc7FromTexels(bc7::decode(bits), {.highQuality = highQuality, .partitions = Partitions::SharedWithAstc});

    const Source source = sourceOf(*block);
    const auto isUniform = [](const BlockValues& values) { return values == uniformTexels(values[0]); };
    if (source.planes() == 2 && std::ranges::all_of(source.selectors, isUniform))
        return astc::packSolid(bc7::decode(bc7::pack(*block))[0]);

    const Shape& shape = shapeOf(source);
    if (shape.mostLoss != kNever) {
        const Draft draft = draftOf(source, shape.endpointMode, shape.smallerGrid, source.partitions == 3);
        if (const std::optional<Extent> grid = smallerGridFor(draft, shape.mostLoss))
            return packed(draft, *grid, source.planes());
    }
    return packed(draftOf(source, shape.endpointMode, shape.fullGrid, source.projects()), {4, 4}, source.planes());
}

} // namespace texscope::models
