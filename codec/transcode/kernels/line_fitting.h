// The steps of fitting a line of four colours through a block's texels, with one block in each lane.
//
// BC1 and BC7's mode 5 both give a block two endpoints, and each texel a selector that picks one of four colours
// between them. With the endpoints fixed, the best selectors are the nearest colours. With the selectors fixed, the
// best endpoints solve a linear least-squares problem. A fit therefore goes:
//
//   1. Find the principal axis, along which the texels spread most (`spreadOf`, `timesCovariance`, `toAxis`).
//   2. Take the outermost texels on that axis as endpoints (`extremesAlong`).
//   3. Choose selectors (`nearestSelectors`), solve for endpoints (`solveEndpoints`), and choose selectors again.
//
// Repeating step 3 could improve the block, but where the fit stops decides the bytes that players get. The number of
// rounds, the precision and the ties are therefore those observed in Basis Universal 2.5, and so is the order of the
// operations on floats.
//
// Like lanes.h, this file is included once for each instruction set.
#if defined(TEXSCOPE_LINE_FITTING_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TEXSCOPE_LINE_FITTING_H
#undef TEXSCOPE_LINE_FITTING_H
#else
#define TEXSCOPE_LINE_FITTING_H
#endif

#include "blocks/vector/lanes.h"
#include "transcode/tables/fit_tables.h"

HWY_BEFORE_NAMESPACE();
namespace texscope::HWY_NAMESPACE {

using TexelColors = std::array<Color, 16>;
using EndpointColors = std::array<Color, 2>;
/// The 8-bit colour of each selector.
using LineColors = std::array<Color, 4>;
using FloatColor = std::array<Float, 3>;

HWY_INLINE Color pickColor(Mask holds, const Color& yes, const Color& no) {
    return {pick(holds, yes[0], no[0]), pick(holds, yes[1], no[1]), pick(holds, yes[2], no[2])};
}

HWY_INLINE EndpointColors pickEndpoints(Mask holds, const EndpointColors& yes, const EndpointColors& no) {
    return {pickColor(holds, yes[0], no[0]), pickColor(holds, yes[1], no[1])};
}

HWY_INLINE Int dot(const std::array<Int, 3>& a, const std::array<Int, 3>& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// `value` × `largest` / 255, rounded. The shifts divide exactly while the product is at most 255 × 256.
HWY_INLINE Int narrowed(Int value, int largest) {
    const Int scaled = value * largest + 127;
    return (scaled + (scaled >> 8) + 1) >> 8;
}

/// How a block's texels lie in colour space.
struct TexelSpread {
    Color smallest;
    Color largest;
    Color mean;
    std::array<Color, 3> covariance; ///< Sums over the texels, about the rounded mean.

    [[nodiscard]] HWY_INLINE Mask isSolid() const {
        return (smallest[0] == largest[0]) & (smallest[1] == largest[1]) & (smallest[2] == largest[2]);
    }

    /// One round of power iteration, which turns `direction` towards the principal axis. The covariance is multiplied
    /// by `scale` first.
    [[nodiscard]] HWY_INLINE FloatColor timesCovariance(const FloatColor& direction, float scale) const {
        FloatColor result;
        for (unsigned row = 0; row < 3; ++row) {
            result[row] = direction[0] * (Float(covariance[row][0]) * scale) +
                          direction[1] * (Float(covariance[row][1]) * scale) +
                          direction[2] * (Float(covariance[row][2]) * scale);
        }
        return result;
    }
};

HWY_INLINE TexelSpread spreadOf(const TexelColors& texels) {
    TexelSpread spread;
    for (unsigned c = 0; c < 3; ++c) {
        Int smallest = texels[0][c];
        Int largest = texels[0][c];
        Int sum = 0;
        for (const Color& texel : texels) {
            smallest = min(smallest, texel[c]);
            largest = max(largest, texel[c]);
            sum = sum + texel[c];
        }
        spread.smallest[c] = smallest;
        spread.largest[c] = largest;
        spread.mean[c] = (sum + 8) >> 4;
    }
    for (unsigned row = 0; row < 3; ++row) {
        for (unsigned column = 0; column <= row; ++column) {
            Int sum = 0;
            for (const Color& texel : texels)
                sum = sum + (texel[row] - spread.mean[row]) * (texel[column] - spread.mean[column]);
            spread.covariance[row][column] = sum;
            spread.covariance[column][row] = sum;
        }
    }
    return spread;
}

/// `direction` in integers, scaled so that its largest component is `size`. If that component is below `shortest`, the
/// direction says too little, and the axis of luma stands in for it.
HWY_INLINE Color toAxis(const FloatColor& direction, float size, float shortest) {
    const Color lumaAxis = {306, 601, 117}; // 0.299, 0.587 and 0.114, times 1024.
    const Float longest = max(max(abs(direction[0]), abs(direction[1])), abs(direction[2]));
    const Float scale = Float(size) / max(longest, shortest);
    Color axis;
    for (unsigned c = 0; c < 3; ++c)
        axis[c] = (direction[c] * scale).truncated();
    return pickColor(longest < shortest, lumaAxis, axis);
}

/// Which texel is taken when several are equally high on an axis. Of equally low ones it is always the first.
enum class HighestTie : uint8_t { FirstTexel, LastTexel };

/// The texels that are lowest and highest along `axis`.
HWY_INLINE EndpointColors extremesAlong(const TexelColors& texels, const Color& axis, HighestTie tie) {
    EndpointColors extremes = {texels[0], texels[0]};
    Int lowest = dot(texels[0], axis);
    Int highest = lowest;
    for (unsigned texel = 1; texel < 16; ++texel) {
        const Int position = dot(texels[texel], axis);
        const Mask isHighest = tie == HighestTie::LastTexel ? position >= highest : position > highest;
        extremes[0] = pickColor(position < lowest, texels[texel], extremes[0]);
        extremes[1] = pickColor(isHighest, texels[texel], extremes[1]);
        lowest = min(lowest, position);
        highest = max(highest, position);
    }
    return extremes;
}

/// The selector of the nearest colour for each texel, in two bits each.
///
/// The colours lie on a line, up to rounding, so a texel's distance from that line adds the same error to each of them
/// and only its position along the line counts. Its selector is the number of midpoints between neighbouring colours
/// that it has passed. Positions are doubled to keep the midpoints whole. On a midpoint both selectors are equally
/// good, and Basis Universal takes 0, 2 or 3 there.
HWY_INLINE Int nearestSelectors(const TexelColors& texels, const LineColors& line) {
    Color axis;
    for (unsigned c = 0; c < 3; ++c)
        axis[c] = line[3][c] - line[0][c];
    std::array<Int, 3> midpoints;
    for (unsigned i = 0; i < 3; ++i)
        midpoints[i] = dot(line[i], axis) + dot(line[i + 1], axis);

    Int selectors = 0;
    for (unsigned texel = 0; texel < 16; ++texel) {
        const Int position = dot(texels[texel], axis) << 1;
        const Int selector =
            Int(position > midpoints[0]) + Int(position >= midpoints[1]) + Int(position >= midpoints[2]);
        selectors = selectors | selector << (2 * texel);
    }
    return selectors;
}

struct SolvedEndpoints {
    std::array<FloatColor, 2> endpoints;
    Mask exists; ///< False if all selectors are the same, which leaves the endpoints undetermined.
};

/// The colours at selectors 0 and 3 with the least squared error, divided by `unit`.
///
/// A texel with the selector s decodes to (near × first + far × second) / 3, where far is s and near is 3 − s. Setting
/// the error's derivatives by both endpoints to zero gives two linear equations for each channel:
///
///     Σ near²      × first + Σ near × far × second = 3 Σ near × texel
///     Σ near × far × first + Σ far²       × second = 3 Σ far × texel
///
/// The channels share the matrix on the left, and Cramer's rule solves them.
HWY_INLINE SolvedEndpoints solveEndpoints(const TexelColors& texels, Int selectors, float unit) {
    Int sumFar = 0;
    Int sumFarFar = 0;
    Color sumTexel = {0, 0, 0};
    Color sumFarTexel = {0, 0, 0};
    for (unsigned texel = 0; texel < 16; ++texel) {
        const Int far = field(selectors, 2 * texel, 2);
        sumFar = sumFar + far;
        sumFarFar = sumFarFar + far * far;
        for (unsigned c = 0; c < 3; ++c) {
            sumTexel[c] = sumTexel[c] + texels[texel][c];
            sumFarTexel[c] = sumFarTexel[c] + far * texels[texel][c];
        }
    }
    // The sums with near follow from near = 3 − far.
    const Int sumNearFar = sumFar * 3 - sumFarFar;
    const Int sumNearNear = Int(16 * 9) - sumFar * 6 + sumFarFar;

    const Int determinant = sumFarFar * sumNearNear - sumNearFar * sumNearFar;
    const Float factor = Float(3 / unit) / Float(max(determinant, 1));
    const Float offDiagonal = Float(Int(0) - sumNearFar) * factor;
    SolvedEndpoints solved;
    solved.exists = determinant > 0;
    for (unsigned c = 0; c < 3; ++c) {
        const Float nearTexel(sumTexel[c] * 3 - sumFarTexel[c]);
        const Float farTexel(sumFarTexel[c]);
        solved.endpoints[0][c] = offDiagonal * farTexel + Float(sumFarFar) * factor * nearTexel;
        solved.endpoints[1][c] = Float(sumNearNear) * factor * farTexel + offDiagonal * nearTexel;
    }
    return solved;
}

/// In the lanes of `isWanted`, the endpoints that each channel's table has for a solid `color`; elsewhere `otherwise`.
HWY_INLINE EndpointColors withSolidEndpoints(Mask isWanted, const Color& color,
                                             const std::array<const fit::SolidTable*, 3>& tables,
                                             const EndpointColors& otherwise) {
    if (!isWanted.any())
        return otherwise;
    EndpointColors solid;
    for (unsigned c = 0; c < 3; ++c) {
        // An entry has two bytes, which is too small for a gather, so the lanes are looked up one by one.
        std::array<int32_t, kLanes> lanes;
        color[c].storeAt(lanes.data());
        for (int32_t& value : lanes)
            value = std::bit_cast<uint16_t>((*tables[c])[value]);
        const Int entries = Int::at(lanes.data());
        solid[0][c] = entries & 255;
        solid[1][c] = entries >> 8;
    }
    return pickEndpoints(isWanted, solid, otherwise);
}

} // namespace texscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
