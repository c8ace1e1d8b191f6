// A block whose four channels share one weight a texel can only show points of one segment. A texel's squared error
// splits into its distance from the segment's line, which no weight can mend, and the rest, which lies along the line.
//
// The sum of the first parts is least for the line through the texels' mean on which their projections spread most.
// With x for a texel's offset from the mean, that direction is the main eigenvector of the scatter matrix, Σ x xᵀ.
// Multiplying a guess by that matrix turns it towards the eigenvector. The longest offset is the guess: the texel that
// has it would cost most if the line missed it, and the product of the matrix with it cannot be zero.
#include "fitting/nearest_segment.h"

#include <algorithm>

namespace texscope::fitting {
namespace {

/// More rounds gain only hundredths of a decibel, once the ends are rounded to a few bits.
constexpr int kRounds = 2;

using Offsets = std::array<Point, 16>;
using Matrix = std::array<Point, 4>;

double dot(const Point& a, const Point& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

Point meanOf(const BlockTexels& texels) {
    Point mean{};
    for (const Rgba& texel : texels) {
        for (size_t c = 0; c < mean.size(); ++c)
            mean[c] += texel[c] / static_cast<double>(texels.size());
    }
    return mean;
}

Offsets offsetsFrom(const Point& mean, const BlockTexels& texels) {
    Offsets offsets{};
    for (size_t i = 0; i < texels.size(); ++i) {
        for (size_t c = 0; c < mean.size(); ++c)
            offsets[i][c] = texels[i][c] - mean[c];
    }
    return offsets;
}

Matrix scatterOf(const Offsets& offsets) {
    Matrix scatter{};
    for (const Point& offset : offsets) {
        for (size_t row = 0; row < scatter.size(); ++row) {
            for (size_t column = 0; column < scatter.size(); ++column)
                scatter[row][column] += offset[row] * offset[column];
        }
    }
    return scatter;
}

/// The result has no set length, and is zero only if all offsets are.
Point directionOfMostSpread(const Offsets& offsets) {
    const Matrix scatter = scatterOf(offsets);
    Point direction = std::ranges::max(offsets, {}, [](const Point& offset) { return dot(offset, offset); });
    for (int round = 0; round < kRounds; ++round)
        direction = {dot(scatter[0], direction), dot(scatter[1], direction), dot(scatter[2], direction),
                     dot(scatter[3], direction)};
    return direction;
}

} // namespace

std::array<Point, 2> nearestSegment(const BlockTexels& texels) {
    const Point mean = meanOf(texels);
    const Offsets offsets = offsetsFrom(mean, texels);
    const Point direction = directionOfMostSpread(offsets);
    const double squaredLength = dot(direction, direction);
    if (squaredLength == 0)
        return {mean, mean};

    // In multiples of the direction. The offsets add up to zero, so some lie on either side of the mean.
    double backwards = 0;
    double forwards = 0;
    for (const Point& offset : offsets) {
        const double position = dot(offset, direction) / squaredLength;
        backwards = std::min(backwards, position);
        forwards = std::max(forwards, position);
    }
    std::array<Point, 2> ends{};
    for (size_t c = 0; c < mean.size(); ++c) {
        ends[0][c] = mean[c] + backwards * direction[c];
        ends[1][c] = mean[c] + forwards * direction[c];
    }
    return ends;
}

} // namespace texscope::fitting
