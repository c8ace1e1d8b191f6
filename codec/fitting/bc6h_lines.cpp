#include "fitting/bc6h_lines.h"

#include <cmath>

namespace texscope::bc6h {
namespace {

/// By the number of subsets less one, the weight of each selector.
constexpr auto kWeights = [] {
    std::array<std::array<int, kTexelsPerBlock>, 2> weights{};
    for (unsigned subsets = 1; subsets <= 2; ++subsets) {
        const unsigned bits = selectorBitsFor(subsets);
        for (unsigned selector = 0; selector < kTexelsPerBlock; ++selector)
            weights[subsets - 1][selector] = static_cast<int>(bc7::weight(std::min(selector, (1U << bits) - 1), bits));
    }
    return weights;
}();

constexpr Lanes kEveryTexel = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};

int nearestCode(float code) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is not negative.
    return static_cast<int>(std::clamp(code, 0.0F, float{kLargestCode}) + 0.5F);
}

} // namespace

Planes codesOf(const FloatBlockTexels& texels) {
    Planes codes;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        for (unsigned c = 0; c < 3; ++c)
            codes[c][texel] = texels[texel][c];
    }
    for (Lanes& plane : codes) {
        for (float& value : plane)
            value = static_cast<float>(codeOfLight(value));
    }
    return codes;
}

Color colorAt(const Planes& codes, unsigned texel) {
    const auto at = [&](unsigned channel) { return static_cast<int>(codes[channel][texel]); };
    return {at(kRed), at(kGreen), at(kBlue)};
}

bool isSolid(const Planes& codes) {
    return std::ranges::all_of(codes, [](const Lanes& plane) {
        return std::ranges::all_of(plane, [&](float code) { return code == plane[0]; });
    });
}

const Lanes& membersOf(unsigned subsets, unsigned partition, unsigned subset) {
    if (subsets == 1)
        return kEveryTexel;
    static const auto members = [] {
        std::array<std::array<Lanes, 2>, kPartitions> all{};
        for (unsigned number = 0; number < kPartitions; ++number) {
            for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
                all[number][bc7::partition(2, number).subsetOf[texel]][texel] = 1;
        }
        return all;
    }();
    return members[partition][subset];
}

Lanes projected(const Planes& planes, const Point& direction) {
    Lanes positions;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i)
        positions[i] = planes[0][i] * direction[0] + planes[1][i] * direction[1] + planes[2][i] * direction[2];
    return positions;
}

Point Spread::turned(const Point& direction) const {
    // The squares can be too large for a float, or too small.
    const std::array<double, 3> product = {dot(rows[0], direction), dot(rows[1], direction), dot(rows[2], direction)};
    const double length = std::sqrt(product[0] * product[0] + product[1] * product[1] + product[2] * product[2]);
    if (length == 0)
        return {0, 1, 0};
    const auto unit = [&, scale = 1 / length](unsigned c) { return static_cast<float>(product[c] * scale); };
    return {unit(0), unit(1), unit(2)};
}

float Spread::along(const Point& direction) const {
    return dot({dot(rows[0], direction), dot(rows[1], direction), dot(rows[2], direction)}, direction);
}

Point centreOf(const Planes& planes, const Lanes& members) {
    const float share = 1 / fitting::dot(members, members);
    const auto mean = [&](unsigned channel) { return fitting::dot(planes[channel], members) * share; };
    return {mean(kRed), mean(kGreen), mean(kBlue)};
}

Spread spreadOf(const Planes& planes, const Lanes& members, const Point& centre) {
    Planes deviations;
    for (unsigned c = 0; c < 3; ++c) {
        for (unsigned i = 0; i < kTexelsPerBlock; ++i)
            deviations[c][i] = (planes[c][i] - centre[c]) * members[i];
    }
    Spread spread;
    for (unsigned row = 0; row < 3; ++row) {
        for (unsigned column = row; column < 3; ++column)
            spread.rows[row][column] = spread.rows[column][row] = fitting::dot(deviations[row], deviations[column]);
    }
    return spread;
}

Line outermost(const Planes& codes, const Lanes& members, const Lanes& positions) {
    const auto first = static_cast<unsigned>(std::ranges::find(members, 1.0F) - members.begin());
    unsigned lowest = first;
    unsigned highest = first;
    for (unsigned texel = first + 1; texel < kTexelsPerBlock; ++texel) {
        if (members[texel] == 0)
            continue;
        lowest = positions[texel] < positions[lowest] ? texel : lowest;
        highest = positions[texel] > positions[highest] ? texel : highest;
    }
    return {colorAt(codes, lowest), colorAt(codes, highest)};
}

Planes paletteOf(const Line& line, unsigned endpointBits, unsigned subsets) {
    const auto& weights = kWeights[subsets - 1];
    Planes palette;
    for (unsigned c = 0; c < 3; ++c) {
        const int first = widened(line[0][c], endpointBits);
        const int second = widened(line[1][c], endpointBits);
        for (unsigned selector = 0; selector < kTexelsPerBlock; ++selector)
            palette[c][selector] = static_cast<float>(codeOfWide(blend(first, second, weights[selector])));
    }
    return palette;
}

// Each channel is a regression of its codes on the weights. Measuring both from their means keeps floats precise
// enough.
Line solveLine(const Planes& codes, const Planes& importance, const BlockValues& selectors, unsigned subsets) {
    constexpr float kFullWeight = 64;
    constexpr float kLeastVariance = 1e-3F;
    Lanes weights;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i)
        weights[i] = static_cast<float>(kWeights[subsets - 1][selectors[i]]);
    Line line;
    for (unsigned c = 0; c < 3; ++c) {
        const float sum = fitting::dot(importance[c], kEveryTexel);
        ASSERT(sum > 0);
        const float meanWeight = fitting::dot(importance[c], weights) / sum;
        const float meanCode = fitting::dot(importance[c], codes[c]) / sum;
        Lanes weightOffsets;
        Lanes codeOffsets;
        Lanes pulls;
        for (unsigned i = 0; i < kTexelsPerBlock; ++i) {
            weightOffsets[i] = weights[i] - meanWeight;
            codeOffsets[i] = codes[c][i] - meanCode;
            pulls[i] = weightOffsets[i] * importance[c][i];
        }
        const float squares = fitting::dot(pulls, weightOffsets);
        const float slope = squares > kLeastVariance * sum ? fitting::dot(pulls, codeOffsets) / squares : 0;
        line[0][c] = nearestCode(meanCode - slope * meanWeight);
        line[1][c] = nearestCode(meanCode + slope * (kFullWeight - meanWeight));
    }
    return line;
}

} // namespace texscope::bc6h
