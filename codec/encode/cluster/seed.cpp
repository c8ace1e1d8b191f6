#include "encode/cluster/state.h"
#include "encode/cluster/tree.h"

#include <algorithm>
#include <cmath>

namespace texscope::cluster {
namespace {

constexpr uint32_t kBlocksPerStrip = 2048;

/// Scaled so that a squared distance is about the error that a block gets from the other endpoint.
std::array<float, 8> placeOf(const Palette& palette) {
    const Metric::Point first = palette.point(0);
    const Metric::Point last = palette.point(palette.steps - 1);
    std::array<float, 8> place{};
    for (unsigned c = 0; c < 3; ++c) {
        place[c] = 2 * (first[c] + last[c]);
        place[4 + c] = last[c] - first[c];
    }
    return place;
}

Status seedEndpoints(State& state, Progress& progress) {
    const Job& job = state.job;
    Buffer<TreePoint<8>> points(state.blocks.size());
    Status status = forEachStrip(static_cast<uint32_t>(points.size()), kBlocksPerStrip, progress, [&](RowRange strip) {
        for (uint32_t i = strip.first; i < strip.end(); ++i)
            points[i] = {placeOf(job.model.palette(job.model.guess(state.tiles[i]), job.metric)), 1, i};
    });
    if (!status)
        return status;
    // The factors were tuned on photographs. They are above 1 because refitting makes up for a coarse tree.
    const SplitPrice price{1.5F * job.bitPrice, 3 * job.bitPrice * endpointEntryBits(job.model),
                           job.isDraft ? 512U : 4096U};
    for (const Leaf<8>& leaf : splitIntoLeaves<8>(points, price)) {
        const auto central = std::ranges::min_element(
            leaf.points, {}, [&](const TreePoint<8>& point) { return squaredDistance(point.place, leaf.mean); });
        for (const TreePoint<8>& point : leaf.points)
            state.blocks[point.owner].endpoint = state.blocks[point.owner].secondEndpoint =
                static_cast<uint16_t>(state.books.endpoints.size());
        state.books.endpoints.push_back(job.model.guess(state.tiles[central->owner]));
    }
    return refitEndpoints(state, progress);
}

/// Where each texel lies along its endpoint, in steps, weighted by the error of being one step off.
TreePoint<16> selectorPointOf(const fitting::Points& texels, const Palette& palette) {
    const auto last = static_cast<float>(palette.steps - 1);
    const Metric::Point from = palette.point(0);
    const Metric::Point to = palette.point(palette.steps - 1);
    const float length = std::max(squaredDistance(from, to), 1.0F);
    TreePoint<16> point{{}, length / (last * last), 0};
    for (unsigned c = 0; c < 3; ++c) {
        for (unsigned i = 0; i < 16; ++i)
            point.place[i] += (texels.lanes[c][i] - from[c]) * ((to[c] - from[c]) * last / length);
    }
    for (float& place : point.place)
        place = std::clamp(place, 0.0F, last);
    return point;
}

void seedSelectors(State& state) {
    const Job& job = state.job;
    const std::vector<Palette> palettes = state.palettes();
    // Odd, so that the sample does not keep to a few columns.
    const size_t stride = state.blocks.size() >> (job.isDraft ? 13 : 17) | 1;
    std::vector<TreePoint<16>> points;
    for (size_t i = 0; i < state.blocks.size(); i += stride)
        points.push_back(selectorPointOf({state.tiles[i], job.metric}, palettes[state.blocks[i].endpoint]));
    const SplitPrice price{job.bitPrice, 2 * job.bitPrice * selectorEntryBits(job.model) / static_cast<float>(stride),
                           job.isDraft ? 1024U : job.syntax.mostSelectors - job.model.steps};
    for (const Leaf<16>& leaf : splitIntoLeaves<16>(points, price))
        std::ranges::transform(leaf.mean, state.books.selectors.emplace_back().begin(),
                               [](float place) { return static_cast<uint8_t>(std::lround(place)); });
    // Flat blocks weigh nothing in the tree, but need a selector of one step.
    for (uint8_t step = 0; step < job.model.steps; ++step)
        state.books.selectors.emplace_back().fill(step);
}

} // namespace

Status seed(State& state, Progress& progress) {
    Status status = seedEndpoints(state, progress);
    if (status) {
        seedSelectors(state);
        prune(state);
    }
    return status;
}

} // namespace texscope::cluster
