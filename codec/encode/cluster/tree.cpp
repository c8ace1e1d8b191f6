#include "encode/cluster/tree.h"

#include "core/assertion.h"
#include "fitting/metric.h"

#include <algorithm>
#include <queue>

namespace texscope::cluster {
namespace {

/// A cut needs only a rough axis, since later rounds move the entries anyway. So the axis comes from a small sample of
/// the leaf, and from few rounds of power iteration.
constexpr size_t kMostAxisSamples = 128;
constexpr int kAxisRounds = 3;

/// These keep divisions finite where all points are equal, or weigh nothing.
constexpr float kLeastAxisLength = 1e-20F;
constexpr double kLeastWeight = 1e-9;

template <size_t Dimensions>
using Vector = std::array<float, Dimensions>;

/// It keeps four sums, so that the compiler can use vectors without changing the order of the additions.
template <size_t Dimensions>
float dot(const Vector<Dimensions>& a, const Vector<Dimensions>& b) {
    static_assert(Dimensions % 4 == 0);
    Vector<4> sums{};
    for (size_t i = 0; i < Dimensions; i += 4) {
        for (size_t k = 0; k < 4; ++k)
            sums[k] += a[i + k] * b[i + k];
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

template <size_t Dimensions>
Vector<Dimensions> plusScaled(Vector<Dimensions> a, float scale, const Vector<Dimensions>& b) {
    for (size_t i = 0; i < Dimensions; ++i)
        a[i] += scale * b[i];
    return a;
}

/// A leaf, with the split that it would get. The profit is the gain of that split less its price.
template <size_t Dimensions>
struct Node {
    Leaf<Dimensions> whole;
    std::array<Leaf<Dimensions>, 2> halves{};
    float profit = 0;

    bool operator<(const Node& other) const { return profit < other.profit; }
};

/// The direction in which the points spread most, by power iteration from the farthest point.
template <size_t Dimensions>
Vector<Dimensions> principalAxis(const Leaf<Dimensions>& leaf) {
    const size_t stride = leaf.points.size() / kMostAxisSamples + 1;
    Vector<Dimensions> axis{};
    float farthest = 0;
    for (size_t i = 0; i < leaf.points.size(); i += stride) {
        const Vector<Dimensions> offset = plusScaled(leaf.points[i].position, -1, leaf.mean);
        const float distance = leaf.points[i].weight * dot(offset, offset);
        axis = distance > farthest ? offset : axis;
        farthest = std::max(farthest, distance);
    }
    for (int round = 0; round < kAxisRounds; ++round) {
        Vector<Dimensions> next{};
        for (size_t i = 0; i < leaf.points.size(); i += stride) {
            const Vector<Dimensions> offset = plusScaled(leaf.points[i].position, -1, leaf.mean);
            next = plusScaled(next, leaf.points[i].weight * dot(offset, axis), offset);
        }
        const auto [lowest, highest] = std::ranges::minmax(next);
        axis = plusScaled({}, 1 / std::max({-lowest, highest, kLeastAxisLength}), next);
    }
    return axis;
}

/// The sums are of offsets from `origin`, which should be near the points so that floats stay precise.
template <size_t Dimensions>
std::pair<Leaf<Dimensions>, float> leafAndWeight(std::span<TreePoint<Dimensions>> points,
                                                 const Vector<Dimensions>& origin) {
    Vector<Dimensions> sum{};
    double weight = kLeastWeight;
    for (const TreePoint<Dimensions>& point : points) {
        sum = plusScaled(sum, point.weight, plusScaled(point.position, -1, origin));
        weight += point.weight;
    }
    return {{points, plusScaled(origin, static_cast<float>(1 / weight), sum)}, static_cast<float>(weight)};
}

template <size_t Dimensions>
Node<Dimensions> planSplit(const Leaf<Dimensions>& leaf, const SplitLimits& limits) {
    if (leaf.points.size() < 2)
        return {leaf};
    const Vector<Dimensions> axis = principalAxis(leaf);
    const float border = dot(leaf.mean, axis);
    // Clang 14 cannot compile the subrange that ranges::partition returns.
    const auto firstAbove =
        std::partition(leaf.points.begin(), leaf.points.end(),
                       [&](const TreePoint<Dimensions>& point) { return dot(point.position, axis) < border; });
    const auto countBelow = static_cast<size_t>(firstAbove - leaf.points.begin());
    const size_t countAbove = leaf.points.size() - countBelow;
    if (countBelow == 0 || countAbove == 0)
        return {leaf};
    const auto [below, weightBelow] = leafAndWeight(leaf.points.first(countBelow), leaf.mean);
    const auto [above, weightAbove] = leafAndWeight(leaf.points.last(countAbove), leaf.mean);
    // The exact drop in the weighted squared error when two means take the place of one.
    const float gain =
        weightBelow / (weightBelow + weightAbove) * weightAbove * squaredDistance(below.mean, above.mean);
    // An even split adds one bit to the index of each point. An uneven one adds less.
    const auto indexBits = static_cast<float>(2 * std::min(countBelow, countAbove));
    return {
        .whole = leaf, .halves = {below, above}, .profit = gain - limits.entryPrice - limits.indexBitPrice * indexBits};
}

} // namespace

template <size_t Dimensions>
std::vector<Leaf<Dimensions>> splitIntoLeaves(std::span<TreePoint<Dimensions>> points, const SplitLimits& limits) {
    ASSERT(!points.empty());
    std::priority_queue<Node<Dimensions>> nodes;
    nodes.push(planSplit(leafAndWeight(points, points[0].position).first, limits));
    while (nodes.size() < limits.mostLeaves && nodes.top().profit > 0) {
        const auto halves = nodes.top().halves;
        nodes.pop();
        for (const Leaf<Dimensions>& half : halves)
            nodes.push(planSplit(half, limits));
    }
    std::vector<Leaf<Dimensions>> leaves;
    for (; !nodes.empty(); nodes.pop())
        leaves.push_back(nodes.top().whole);
    return leaves;
}

template std::vector<Leaf<8>> splitIntoLeaves(std::span<TreePoint<8>>, const SplitLimits&);
template std::vector<Leaf<16>> splitIntoLeaves(std::span<TreePoint<16>>, const SplitLimits&);

} // namespace texscope::cluster
