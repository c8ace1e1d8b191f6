#include "encode/cluster/tree.h"

#include "fitting/metric.h"

#include <algorithm>
#include <queue>

namespace texscope::cluster {
namespace {

template <size_t Size>
using Place = std::array<float, Size>;

template <size_t Size>
float dot(const Place<Size>& a, const Place<Size>& b) {
    static_assert(Size % 4 == 0);
    Place<4> sums{};
    for (size_t i = 0; i < Size; i += 4) {
        for (size_t k = 0; k < 4; ++k)
            sums[k] += a[i + k] * b[i + k];
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

template <size_t Size>
Place<Size> plus(Place<Size> a, float scale, const Place<Size>& b) {
    for (size_t i = 0; i < Size; ++i)
        a[i] += scale * b[i];
    return a;
}

/// A leaf, with the split that it would get.
template <size_t Size>
struct Node {
    Leaf<Size> whole;
    std::array<Leaf<Size>, 2> halves{};
    float profit = 0;

    bool operator<(const Node& other) const { return profit < other.profit; }
};

/// Power iteration from the farthest point, on a sample.
template <size_t Size>
Place<Size> mainAxis(const Leaf<Size>& leaf) {
    const size_t stride = leaf.points.size() / 128 + 1;
    Place<Size> axis{};
    float farthest = 0;
    for (size_t i = 0; i < leaf.points.size(); i += stride) {
        const Place<Size> away = plus(leaf.points[i].place, -1, leaf.mean);
        const float distance = leaf.points[i].weight * dot(away, away);
        axis = distance > farthest ? away : axis;
        farthest = std::max(farthest, distance);
    }
    for (int round = 0; round < 3; ++round) {
        Place<Size> next{};
        for (size_t i = 0; i < leaf.points.size(); i += stride) {
            const Place<Size> away = plus(leaf.points[i].place, -1, leaf.mean);
            next = plus(next, leaf.points[i].weight * dot(away, axis), away);
        }
        const auto [lowest, highest] = std::ranges::minmax(next);
        axis = plus({}, 1 / std::max({-lowest, highest, 1e-20F}), next);
    }
    return axis;
}

/// Sums count from `near`, which keeps them precise.
template <size_t Size>
std::pair<Leaf<Size>, float> leafAndWeight(std::span<TreePoint<Size>> points, const Place<Size>& near) {
    Place<Size> sum{};
    double weight = 1e-9;
    for (const TreePoint<Size>& point : points) {
        sum = plus(sum, point.weight, plus(point.place, -1, near));
        weight += point.weight;
    }
    return {{points, plus(near, static_cast<float>(1 / weight), sum)}, static_cast<float>(weight)};
}

template <size_t Size>
Node<Size> planSplit(const Leaf<Size>& leaf, const SplitPrice& price) {
    if (leaf.points.size() < 2)
        return {leaf};
    const Place<Size> axis = mainAxis(leaf);
    const float border = dot(leaf.mean, axis);
    // Clang 14 cannot compile the subrange that ranges::partition returns.
    const auto firstAbove = std::partition(leaf.points.begin(), leaf.points.end(), [&](const TreePoint<Size>& point) {
        return dot(point.place, axis) < border;
    });
    const auto above = static_cast<size_t>(leaf.points.end() - firstAbove);
    if (above == 0 || above == leaf.points.size())
        return {leaf};
    const auto [first, firstWeight] = leafAndWeight(leaf.points.first(leaf.points.size() - above), leaf.mean);
    const auto [second, secondWeight] = leafAndWeight(leaf.points.last(above), leaf.mean);
    const float gain =
        firstWeight / (firstWeight + secondWeight) * secondWeight * squaredDistance(first.mean, second.mean);
    // An uneven split costs less than a bit a point.
    const auto indexBits = static_cast<float>(2 * std::min(above, leaf.points.size() - above));
    return {leaf, {first, second}, gain - price.fixed - price.forEachPoint * indexBits};
}

} // namespace

template <size_t Size>
std::vector<Leaf<Size>> splitIntoLeaves(std::span<TreePoint<Size>> points, const SplitPrice& price) {
    std::priority_queue<Node<Size>> nodes;
    nodes.push(planSplit(leafAndWeight(points, points[0].place).first, price));
    while (nodes.size() < price.mostLeaves && nodes.top().profit > 0) {
        const auto halves = nodes.top().halves;
        nodes.pop();
        for (const Leaf<Size>& half : halves)
            nodes.push(planSplit(half, price));
    }
    std::vector<Leaf<Size>> leaves;
    for (; !nodes.empty(); nodes.pop())
        leaves.push_back(nodes.top().whole);
    return leaves;
}

template std::vector<Leaf<8>> splitIntoLeaves(std::span<TreePoint<8>>, const SplitPrice&);
template std::vector<Leaf<16>> splitIntoLeaves(std::span<TreePoint<16>>, const SplitPrice&);

} // namespace texscope::cluster
