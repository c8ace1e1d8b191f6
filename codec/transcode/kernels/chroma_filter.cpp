// The chroma filter that Basis Universal 2.5 applies by default when ETC1S becomes BC7.
//
// The four colours of an ETC1S block differ only in brightness, so the block has one hue, and an edge between hues
// shows as a staircase of squares. BC7's line can point in any direction, which leaves room to soften them:
//
//   1. Find the blocks whose chroma differs much from that of one of their eight neighbours.
//   2. Keep each texel's luma, but interpolate its chroma bilinearly between the centres of the blocks.
//   3. Fit mode 5 to those texels, by the steps that line_fitting.h explains.
//
// Colours are split as YCoCg: luma is (R + 2G + B) / 4, orange is (R − B) / 2 and green is (2G − R − B) / 4. All three
// are kept times four, which makes them whole. The constants are Basis Universal's, and changing one changes the bytes.
#include "transcode/kernels/chroma_filter.h"

#include "transcode/tables/fit_tables.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "transcode/kernels/chroma_filter.cpp"
#include <hwy/foreach_target.h>

#include "transcode/kernels/line_fitting.h"

HWY_BEFORE_NAMESPACE();
namespace texscope::HWY_NAMESPACE {
namespace {

constexpr int kYCoCgScale = 4;
/// A larger difference in chroma is an edge. A lower threshold would smooth more blocks, and take longer.
constexpr int kEdgeThreshold = 10 * kYCoCgScale;
/// A block whose luma varies less than this is left as it is, even on an edge.
constexpr float kFlatLumaVariance = 3;

constexpr unsigned kMode5ColorBits = 7;
constexpr int kMode5LargestColor = 127;

/// One component of chroma for 3×3 blocks, by row and column. The block that is being filtered is in the middle.
using ChromaGrid = std::array<std::array<Int, 3>, 3>;

struct Neighborhood {
    ChromaGrid orange;
    ChromaGrid green;
};

HWY_INLINE Neighborhood neighborhoodAt(const std::array<kernels::ChromaRow, 3>& chroma, size_t x) {
    Neighborhood around;
    for (unsigned row = 0; row < 3; ++row) {
        for (unsigned column = 0; column < 3; ++column) {
            around.orange[row][column] = Int::at(&chroma[row].orange[x + column]);
            around.green[row][column] = Int::at(&chroma[row].green[x + column]);
        }
    }
    return around;
}

HWY_INLINE Int largestDifferenceFromCenter(const ChromaGrid& grid) {
    Int largest = 0;
    for (unsigned row = 0; row < 3; ++row) {
        for (unsigned column = 0; column < 3; ++column)
            largest = max(largest, abs(grid[row][column] - grid[1][1]));
    }
    return largest;
}

HWY_INLINE Mask liesOnEdge(const Neighborhood& around) {
    return max(largestDifferenceFromCenter(around.orange), largestDifferenceFromCenter(around.green)) > kEdgeThreshold;
}

HWY_INLINE LineColors mode5LineOf(const EndpointColors& endpoints) {
    LineColors line;
    for (unsigned c = 0; c < 3; ++c) {
        const Int first = widened(endpoints[0][c], kMode5ColorBits);
        const Int second = widened(endpoints[1][c], kMode5ColorBits);
        for (unsigned selector = 0; selector < 4; ++selector)
            line[selector][c] = bc7Blend(first, second, selector);
    }
    return line;
}

struct Mode5Color {
    EndpointColors endpoints;
    Int selectors;
};

HWY_INLINE Texels lumaOfTexels(const Mode5Color& block) {
    const LineColors line = mode5LineOf(block.endpoints);
    std::array<Int, 4> lumaBySelector;
    for (unsigned selector = 0; selector < 4; ++selector)
        lumaBySelector[selector] = line[selector][kRed] + (line[selector][kGreen] << 1) + line[selector][kBlue];
    Texels luma;
    for (unsigned texel = 0; texel < 16; ++texel)
        luma[texel] = pickOfFour(lumaBySelector.data(), block.selectors, 2 * texel);
    return luma;
}

HWY_INLINE Mask hasFlatLuma(const Texels& luma) {
    Int sum = 0;
    Int sumOfSquares = 0;
    for (const Int& value : luma) {
        sum = sum + value;
        sumOfSquares = sumOfSquares + value * value;
    }
    const Float mean = Float(sum) * (1.0F / (16 * kYCoCgScale));
    const Float meanSquare = Float(sumOfSquares) * (1.0F / (16 * kYCoCgScale * kYCoCgScale));
    return meanSquare - mean * mean < kFlatLumaVariance;
}

/// For a column or a row of texels: how many eighths it takes from the block before, its own block and the one after.
/// The centres of texels lie 1/8 and 3/8 of a block from the block's centre.
HWY_INLINE std::array<Int, 3> eighthsAt(unsigned position) {
    constexpr std::array<std::array<int, 3>, 4> kEighths = {{{3, 5, 0}, {1, 7, 0}, {0, 7, 1}, {0, 5, 3}}};
    return {kEighths[position][0], kEighths[position][1], kEighths[position][2]};
}

/// The texels that have this luma, and chroma interpolated from the neighbourhood.
HWY_INLINE TexelColors withSmoothChroma(const Texels& luma, const Neighborhood& around) {
    // Two passes in eighths multiply chroma by 64. With YCoCg's own scale, the sums have eight bits of fraction.
    constexpr unsigned kInterpolationBits = 6;
    constexpr unsigned kFractionBits = 8;
    constexpr int kHalf = 1 << (kFractionBits - 1);

    TexelColors texels;
    for (unsigned x = 0; x < 4; ++x) {
        std::array<Int, 3> orangeByRow;
        std::array<Int, 3> greenByRow;
        for (unsigned row = 0; row < 3; ++row) {
            orangeByRow[row] = dot(around.orange[row], eighthsAt(x));
            greenByRow[row] = dot(around.green[row], eighthsAt(x));
        }
        for (unsigned y = 0; y < 4; ++y) {
            const Int orange = dot(orangeByRow, eighthsAt(y));
            const Int green = dot(greenByRow, eighthsAt(y));
            const Int scaledLuma = (luma[y * 4 + x] << kInterpolationBits) + kHalf;
            Color& texel = texels[y * 4 + x];
            texel[kRed] = clamp((scaledLuma + orange - green) >> kFractionBits, 0, 255);
            texel[kGreen] = clamp((scaledLuma + green) >> kFractionBits, 0, 255);
            texel[kBlue] = clamp((scaledLuma - orange - green) >> kFractionBits, 0, 255);
        }
    }
    return texels;
}

/// The seven-bit value that widens nearest to `value`, which is from 0 to 1. Of two equally near, it is the lower.
HWY_INLINE Int toSevenBits(Float value) {
    const Int below = (value * float{kMode5LargestColor}).truncated();
    const Float widenedBelow = Float(widened(below, kMode5ColorBits)) / 255.0F;
    const Float widenedAbove = Float(widened(below + 1, kMode5ColorBits)) / 255.0F;
    const Float midpoint = (widenedBelow + widenedAbove) * 0.5F;
    return min(below + Int(midpoint < value), kMode5LargestColor);
}

/// The corners of the texels' bounding box, each moved inwards by about a sixteenth. That trades error at the outermost
/// texels for less at the others.
HWY_INLINE EndpointColors insetBoxOf(const TexelSpread& spread) {
    constexpr int kInset = 16; // Out of 255.
    EndpointColors box;
    for (unsigned c = 0; c < 3; ++c) {
        const Int range = spread.largest[c] - spread.smallest[c];
        box[0][c] = spread.smallest[c] + narrowed(range, kInset);
        box[1][c] = spread.smallest[c] + narrowed(range, 255 - kInset);
    }
    return box;
}

/// One round of power iteration, from the variances of the channels as shares of the largest.
HWY_INLINE Color principalAxisOf(const TexelSpread& spread, Int largestVariance) {
    constexpr float kAxisSize = 2048;
    constexpr float kShortestDirection = 1.25e-5F;
    FloatColor guess;
    for (unsigned c = 0; c < 3; ++c)
        guess[c] = Float(1.0F) / Float(max(largestVariance, 1)) * Float(spread.covariance[c][c]);
    return toAxis(spread.timesCovariance(guess, 1), kAxisSize, kShortestDirection);
}

/// Solid texels get their endpoints from a table, and nearly flat ones from their bounding box. All others get the
/// principal axis and least squares.
HWY_INLINE Mode5Color fitMode5(const TexelColors& texels) {
    constexpr int kFlatVariance = 10 * 16; // The covariance is summed over 16 texels.
    constexpr int kSolidSelectors = fit::kSolidSelector * fit::kEveryTexel;

    const TexelSpread spread = spreadOf(texels);
    const Int largestVariance = max(max(spread.covariance[0][0], spread.covariance[1][1]), spread.covariance[2][2]);
    const Mask isFlat = largestVariance < kFlatVariance;
    const Color axis = principalAxisOf(spread, largestVariance);
    EndpointColors endpoints =
        pickEndpoints(isFlat, insetBoxOf(spread), extremesAlong(texels, axis, HighestTie::LastTexel));
    for (Color& endpoint : endpoints) {
        for (Int& value : endpoint)
            value = toSevenBits(Float(value) * (1.0F / 255));
    }

    const SolvedEndpoints solved = solveEndpoints(texels, nearestSelectors(texels, mode5LineOf(endpoints)), 255);
    const Mask isRefined = solved.exists & !isFlat;
    for (unsigned end = 0; end < 2; ++end) {
        for (unsigned c = 0; c < 3; ++c) {
            const Float clamped = min(max(solved.endpoints[end][c], 0.0F), 1.0F);
            endpoints[end][c] = pick(isRefined, toSevenBits(clamped), endpoints[end][c]);
        }
    }

    const Mask isSolid = spread.isSolid();
    const fit::SolidTable* solid = &fit::kBc7Solid;
    return {.endpoints = withSolidEndpoints(isSolid, texels[0], {solid, solid, solid}, endpoints),
            .selectors = pick(isSolid, kSolidSelectors, nearestSelectors(texels, mode5LineOf(endpoints)))};
}

HWY_INLINE Int inThreeBytes(const Color& color) {
    return color[0] | color[1] << 8 | color[2] << 16;
}

} // namespace

HWY_FLATTEN void filterChromaLanes(const std::array<kernels::ChromaRow, 3>& chroma, size_t count,
                                   kernels::Mode5Row& row) {
    for (size_t x = 0; x < count; x += kLanes) {
        const Neighborhood around = neighborhoodAt(chroma, x);
        const Mask isOnEdge = liesOnEdge(around);
        if (!isOnEdge.any())
            continue;

        const Mode5Color before{.endpoints = {colorOf(Int::at(&row.firsts[x])), colorOf(Int::at(&row.seconds[x]))},
                                .selectors = Int::at(&row.selectors[x])};
        const Texels luma = lumaOfTexels(before);
        const Mask isFiltered = isOnEdge & !hasFlatLuma(luma);
        const Mode5Color after = fitMode5(withSmoothChroma(luma, around));

        const EndpointColors endpoints = pickEndpoints(isFiltered, after.endpoints, before.endpoints);
        inThreeBytes(endpoints[0]).storeAt(&row.firsts[x]);
        inThreeBytes(endpoints[1]).storeAt(&row.seconds[x]);
        pick(isFiltered, after.selectors, before.selectors).storeAt(&row.selectors[x]);
    }
}

} // namespace texscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace texscope {

HWY_EXPORT(filterChromaLanes);

void kernels::filterChroma(const std::array<ChromaRow, 3>& chroma, size_t count, Mode5Row& row) {
    ASSERT(row.selectors.size() >= count + kBatch && chroma[1].orange.size() >= count + 2 + kBatch);
    HWY_DYNAMIC_DISPATCH(filterChromaLanes)(chroma, count, row);
}

} // namespace texscope
#endif
