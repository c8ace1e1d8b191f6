// The first codebooks. Each block is turned into a point that stands for the entry which it would choose alone, in a
// space where squared distance is about the error of using another entry. A splitting tree (tree.h) then groups the
// points, and each group gives one entry. The tree stops where a split would cost more bits than its gain is worth, so
// this is where the sizes of the codebooks are decided. Later rounds only drop entries.
#include "encode/cluster/prices.h"
#include "encode/cluster/tree.h"

#include <algorithm>
#include <cmath>

namespace texscope::cluster {
namespace {

constexpr uint32_t kBlocksPerStrip = 2048;

/// The trees overstate their prices by these factors, which were tuned on photographs. They are above 1 because
/// refitting makes up for a coarse tree.
constexpr float kEndpointIndexMarkup = 1.5F;
constexpr float kEndpointEntryMarkup = 3;
constexpr float kSelectorSetEntryMarkup = 2;

/// A palette's middle and its extent, each padded to four coordinates.
constexpr size_t kEndpointDimensions = 8;

/// Moving the middle by d moves all 16 texels, for an error of 16 d², so the middle is scaled by 4. Changing the extent
/// moves a texel by at most half as much, and those near the middle hardly at all, so it is not scaled.
std::array<float, kEndpointDimensions> positionOf(const Palette& palette) {
    const Metric::Point first = palette.firstPoint();
    const Metric::Point last = palette.lastPoint();
    std::array<float, kEndpointDimensions> position{};
    for (unsigned c = 0; c < 3; ++c) {
        position[c] = 2 * (first[c] + last[c]);
        position[4 + c] = last[c] - first[c];
    }
    return position;
}

Status seedEndpoints(State& state, Progress& progress) {
    using Point = TreePoint<kEndpointDimensions>;
    const Job& job = state.job;
    Buffer<Point> points(state.blocks.size());
    TRY(forEachStrip(static_cast<uint32_t>(points.size()), kBlocksPerStrip, progress, [&](RowRange strip) {
        for (uint32_t block = strip.first; block < strip.end(); ++block) {
            const Palette palette = job.model.palette(job.model.guess(state.texels[block]), job.metric);
            points[block] = {.position = positionOf(palette), .weight = 1, .block = block};
        }
    }));

    const SplitLimits limits{.indexBitPrice = kEndpointIndexMarkup * job.bitPrice,
                             .entryPrice = kEndpointEntryMarkup * job.bitPrice * endpointEntryBits(job.model),
                             .mostLeaves = state.effort.mostEndpoints};
    for (const Leaf<kEndpointDimensions>& leaf : splitIntoLeaves<kEndpointDimensions>(points, limits)) {
        const auto index = static_cast<uint16_t>(state.books.endpoints.size());
        for (const Point& point : leaf.points)
            state.blocks[point.block] = {.endpoint = index, .secondEndpoint = index};
        // The mean itself may be no endpoint that the format can store, so the nearest block's stands in for it.
        const auto central = std::ranges::min_element(
            leaf.points, {}, [&](const Point& point) { return squaredDistance(point.position, leaf.mean); });
        state.books.endpoints.push_back(job.model.guess(state.texels[central->block]));
    }
    return refitEndpoints(state, progress);
}

/// A block's selectors before rounding. Its weight is the error of one selector that is off by one, so blocks of high
/// contrast get the closest sets.
TreePoint<kTexelsPerBlock> selectorPointOf(const fitting::Points& texels, const Palette& palette) {
    const auto lastSelector = static_cast<float>(palette.colorCount - 1);
    const Metric::Point from = palette.firstPoint();
    const Metric::Point to = palette.lastPoint();
    const float squaredLength = std::max(squaredDistance(from, to), 1.0F);
    TreePoint<kTexelsPerBlock> point{.weight = squaredLength / (lastSelector * lastSelector)};
    for (unsigned c = 0; c < 3; ++c) {
        const float selectorsPerUnit = (to[c] - from[c]) * lastSelector / squaredLength;
        for (unsigned i = 0; i < kTexelsPerBlock; ++i)
            point.position[i] += (texels.lanes[c][i] - from[c]) * selectorsPerUnit;
    }
    for (float& selector : point.position)
        selector = std::clamp(selector, 0.0F, lastSelector);
    return point;
}

void seedSelectorSets(State& state) {
    const Job& job = state.job;
    const std::vector<Palette> palettes = state.palettes();
    // An odd stride keeps the sample from falling on only a few columns.
    const size_t stride = (state.blocks.size() / state.effort.sampledBlocks) | 1;
    std::vector<TreePoint<kTexelsPerBlock>> points;
    for (size_t block = 0; block < state.blocks.size(); block += stride)
        points.push_back(selectorPointOf({state.texels[block], job.metric}, palettes[state.blocks[block].endpoint]));

    // The sample sees only its share of an entry's gain, so it pays only its share of the entry.
    const float entryPrice = kSelectorSetEntryMarkup * job.bitPrice * selectorSetEntryBits(job.model);
    const SplitLimits limits{.indexBitPrice = job.bitPrice,
                             .entryPrice = entryPrice / static_cast<float>(stride),
                             .mostLeaves = state.effort.mostSeededSelectorSets};
    for (const Leaf<kTexelsPerBlock>& leaf : splitIntoLeaves<kTexelsPerBlock>(points, limits)) {
        BlockValues& selectors = state.books.selectors.emplace_back();
        for (unsigned i = 0; i < kTexelsPerBlock; ++i)
            selectors[i] = static_cast<uint8_t>(std::lround(leaf.mean[i]));
    }
    // Flat blocks weigh next to nothing in the tree, but need a set in which all selectors are the same.
    for (unsigned selector = 0; selector < job.model.colorCount; ++selector)
        state.books.selectors.push_back(uniformTexels(static_cast<uint8_t>(selector)));
}

} // namespace

Status seed(State& state, Progress& progress) {
    TRY(seedEndpoints(state, progress));
    seedSelectorSets(state);
    prune(state);
    return {};
}

} // namespace texscope::cluster
