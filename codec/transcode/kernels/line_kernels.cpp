// BC1 and BC7's mode 5 both give a block four colours on a line, and each texel a step that picks one. With the ends
// fixed, the best steps are the nearest colours; with the steps fixed, the best ends solve a linear least-squares
// problem. A fit guesses the ends from the direction in which the texels spread most, and then takes each of these
// turns once, so it stops short of the best block. Where it stops decides the bytes that players get. The number of
// rounds, the precision and the ties are therefore those observed in Basis Universal 2.5, and so is the order of the
// operations on floats. Each lane of a vector works on a block of its own.
#include "transcode/kernels/line_kernels.h"

#include "transcode/tables/fit_tables.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "transcode/kernels/line_kernels.cpp"
#include <hwy/foreach_target.h>

#include "blocks/vector/lanes.h"

HWY_BEFORE_NAMESPACE();
namespace texscope::HWY_NAMESPACE {
namespace {

using Colors = std::array<Color, 16>;
using Ends = std::array<Color, 2>;
using Direction = std::array<Float, 3>;

HWY_INLINE Color pickColor(Mask holds, const Color& yes, const Color& no) {
    return {pick(holds, yes[0], no[0]), pick(holds, yes[1], no[1]), pick(holds, yes[2], no[2])};
}
HWY_INLINE Ends pickEnds(Mask holds, const Ends& yes, const Ends& no) {
    return {pickColor(holds, yes[0], no[0]), pickColor(holds, yes[1], no[1])};
}
HWY_INLINE Int along(const Color& color, const Color& axis) {
    return color[0] * axis[0] + color[1] * axis[1] + color[2] * axis[2];
}
/// `value` × `largest` / 255, rounded. The shifts divide exactly while the product is at most 255 × 256.
HWY_INLINE Int narrowed(Int value, int largest) {
    const Int scaled = value * largest + 127;
    return (scaled + (scaled >> 8) + 1) >> 8;
}

struct Spread {
    Color smallest;
    Color largest;
    Color mean;
    std::array<Color, 3> covariance; ///< Sums over the texels, about the rounded mean.

    [[nodiscard]] HWY_INLINE Mask isSolid() const {
        return (smallest[0] == largest[0]) & (smallest[1] == largest[1]) & (smallest[2] == largest[2]);
    }
    /// One round of power iteration.
    [[nodiscard]] HWY_INLINE Direction stretch(const Direction& v, float scale) const {
        Direction result;
        for (unsigned row = 0; row < 3; ++row)
            result[row] = v[0] * (Float(covariance[row][0]) * scale) + v[1] * (Float(covariance[row][1]) * scale) +
                          v[2] * (Float(covariance[row][2]) * scale);
        return result;
    }
};

HWY_INLINE Spread spreadOf(const Colors& texels) {
    Spread spread{texels[0], texels[0], {8, 8, 8}, {{{0, 0, 0}, {0, 0, 0}, {0, 0, 0}}}};
    for (unsigned c = 0; c < 3; ++c) {
        for (const Color& texel : texels) {
            spread.smallest[c] = min(spread.smallest[c], texel[c]);
            spread.largest[c] = max(spread.largest[c], texel[c]);
            spread.mean[c] = spread.mean[c] + texel[c];
        }
        spread.mean[c] = spread.mean[c] >> 4;
        for (unsigned other = 0; other <= c; ++other) {
            Int sum = 0;
            for (const Color& texel : texels)
                sum = sum + (texel[c] - spread.mean[c]) * (texel[other] - spread.mean[other]);
            spread.covariance[c][other] = spread.covariance[other][c] = sum;
        }
    }
    return spread;
}

/// `direction` in integers whose largest is `size`; the luma axis if it is shorter than `shortest`.
HWY_INLINE Color toAxis(const Direction& direction, float size, float shortest) {
    const Float longest = max(max(abs(direction[0]), abs(direction[1])), abs(direction[2]));
    const Float scale = Float(size) / max(longest, shortest);
    return pickColor(
        longest < shortest, {306, 601, 117},
        {(direction[0] * scale).truncated(), (direction[1] * scale).truncated(), (direction[2] * scale).truncated()});
}

/// The texels lowest and highest along `axis`. Among equal lowest ones the first is taken.
HWY_INLINE Ends extremes(const Colors& texels, const Color& axis, bool lastIsHighest) {
    Ends ends = {texels[0], texels[0]};
    Int lowest = along(texels[0], axis);
    Int highest = lowest;
    for (unsigned i = 1; i < 16; ++i) {
        const Int place = along(texels[i], axis);
        ends = {pickColor(place < lowest, texels[i], ends[0]),
                pickColor(lastIsHighest ? place >= highest : place > highest, texels[i], ends[1])};
        lowest = min(lowest, place);
        highest = max(highest, place);
    }
    return ends;
}

/// The nearest of the four colours for each texel, in two bits each.
///
/// The colours lie on a line, up to rounding, so a texel's distance from that line adds the same error to each of them
/// and only its place along the line counts. The places that are nearest to two neighbouring colours meet at their
/// midpoint, and the step is the number of midpoints that the texel has passed. Places are doubled to keep the
/// midpoints whole. On a midpoint both steps are equally good; the bytes to match have step 0, 2 or 3 there.
HWY_INLINE Int nearestSteps(const Colors& texels, const std::array<Color, 4>& line) {
    const Color axis = {line[3][0] - line[0][0], line[3][1] - line[0][1], line[3][2] - line[0][2]};
    const std::array<Int, 4> places = {along(line[0], axis), along(line[1], axis), along(line[2], axis),
                                       along(line[3], axis)};
    Int steps = 0;
    for (unsigned i = 0; i < 16; ++i) {
        const Int place = along(texels[i], axis) << 1;
        steps = steps | (Int(place > places[0] + places[1]) + Int(place >= places[1] + places[2]) +
                         Int(place >= places[2] + places[3]))
                            << 2 * i;
    }
    return steps;
}

struct Solution {
    std::array<Direction, 2> ends;
    Mask exists; ///< Not if all steps are the same.
};

/// The colours at steps 0 and 3, divided by `unit`, with the least squared error.
///
/// A texel at step s decodes to (near × first + far × last) / 3, where far is s and near is 3 − s. Setting the error's
/// derivatives by both ends to zero gives two linear equations a channel. Their matrix holds the sums of near², near ×
/// far and far², so the channels share it, and Cramer's rule solves them.
HWY_INLINE Solution solveEnds(const Colors& texels, Int steps, float unit) {
    Int farFar = 0;
    Int fars = 0;
    Color farSum = {0, 0, 0};
    Color sum = farSum;
    for (unsigned i = 0; i < 16; ++i) {
        const Int far = field(steps, 2 * i, 2);
        fars = fars + far;
        farFar = farFar + far * far;
        for (unsigned c = 0; c < 3; ++c) {
            farSum[c] = farSum[c] + far * texels[i][c];
            sum[c] = sum[c] + texels[i][c];
        }
    }
    const Int farNear = fars * 3 - farFar;
    const Int nearNear = Int(16 * 9) - fars * 6 + farFar;
    const Int determinant = farFar * nearNear - farNear * farNear;
    const Float factor = Float(3 / unit) / Float(max(determinant, 1));
    const Float mixed = Float(Int(0) - farNear) * factor;
    Solution solution{{}, determinant > 0};
    for (unsigned c = 0; c < 3; ++c) {
        const Float near(sum[c] * 3 - farSum[c]);
        solution.ends[0][c] = mixed * Float(farSum[c]) + Float(farFar) * factor * near;
        solution.ends[1][c] = Float(nearNear) * factor * Float(farSum[c]) + mixed * near;
    }
    return solution;
}

/// Where `isWanted`, the ends that the tables have for a solid colour.
HWY_INLINE Ends withSolidEnds(Mask isWanted, const Color& color, const std::array<const fit::SolidTable*, 3>& tables,
                              const Ends& otherwise) {
    if (!isWanted.any())
        return otherwise;
    Ends ends;
    for (unsigned c = 0; c < 3; ++c) {
        std::array<int32_t, kLanes> values;
        color[c].storeAt(values.data());
        for (int32_t& value : values)
            value = std::bit_cast<uint16_t>((*tables[c])[value]);
        ends[0][c] = Int::at(values.data()) & 255;
        ends[1][c] = Int::at(values.data()) >> 8;
    }
    return pickEnds(isWanted, ends, otherwise);
}

constexpr std::array<unsigned, 3> kBitsOf565 = {5, 6, 5};

HWY_INLINE std::array<Color, 4> bc1LineOf(const Ends& ends) {
    std::array<Color, 4> line;
    for (unsigned c = 0; c < 3; ++c) {
        const Int a = line[0][c] = widened(ends[0][c], kBitsOf565[c]);
        const Int b = line[3][c] = widened(ends[1][c], kBitsOf565[c]);
        line[1][c] = thirdOf(a + a + b);
        line[2][c] = thirdOf(a + b + b);
    }
    return line;
}

/// Steps along the line between the two texels that are farthest apart on the principal axis.
HWY_INLINE Int firstBc1Steps(const Colors& texels, const Spread& spread) {
    Direction direction = {Float(spread.largest[0] - spread.smallest[0]), Float(spread.largest[1] - spread.smallest[1]),
                           Float(spread.largest[2] - spread.smallest[2])};
    for (int round = 0; round < 4; ++round)
        direction = spread.stretch(direction, 1.0F / 255);
    Ends ends = extremes(texels, toAxis(direction, 1024, 2), false);
    for (unsigned i = 0; i < 6; ++i)
        ends[i / 3][i % 3] = narrowed(ends[i / 3][i % 3], (1 << kBitsOf565[i % 3]) - 1);
    return nearestSteps(texels, bc1LineOf(ends));
}

HWY_INLINE std::array<Color, 4> mode5LineOf(const Ends& ends) {
    std::array<Color, 4> line;
    for (unsigned i = 0; i < 12; ++i)
        line[i / 3][i % 3] = bc7Blend(widened(ends[0][i % 3], 7), widened(ends[1][i % 3], 7), i / 3);
    return line;
}

/// The seven-bit level that widens nearest to `value`, which is from 0 to 1. Of two equally near, the lower.
HWY_INLINE Int toSevenBits(Float value) {
    const Int below = (value * 127.0F).truncated();
    const Float border = (Float(widened(below, 7)) / 255.0F + Float(widened(below + 1, 7)) / 255.0F) * 0.5F;
    return min(below + Int(border < value), 127);
}

/// The bounding box of nearly flat texels; of others, their principal axis and least squares.
HWY_INLINE std::pair<Ends, Int> fitMode5(const Colors& texels) {
    constexpr int kFlatVariance = 10 * 16;
    const Spread spread = spreadOf(texels);
    const Int widest = max(max(spread.covariance[0][0], spread.covariance[1][1]), spread.covariance[2][2]);
    const Mask isFlat = widest < kFlatVariance;
    Direction variances;
    Ends box;
    for (unsigned c = 0; c < 3; ++c) {
        variances[c] = Float(1.0F) / Float(max(widest, 1)) * Float(spread.covariance[c][c]);
        box[0][c] = spread.smallest[c] + narrowed(spread.largest[c] - spread.smallest[c], 16);
        box[1][c] = spread.smallest[c] + narrowed(spread.largest[c] - spread.smallest[c], 239);
    }
    Ends ends = pickEnds(isFlat, box, extremes(texels, toAxis(spread.stretch(variances, 1), 2048, 1.25e-5F), true));
    for (unsigned i = 0; i < 6; ++i)
        ends[i / 3][i % 3] = toSevenBits(Float(ends[i / 3][i % 3]) * (1.0F / 255));
    const Solution solution = solveEnds(texels, nearestSteps(texels, mode5LineOf(ends)), 255);
    for (unsigned i = 0; i < 6; ++i)
        ends[i / 3][i % 3] = pick(solution.exists & !isFlat,
                                  toSevenBits(min(max(solution.ends[i / 3][i % 3], 0.0F), 1.0F)), ends[i / 3][i % 3]);
    return {withSolidEnds(spread.isSolid(), texels[0], {&fit::kBc7Solid, &fit::kBc7Solid, &fit::kBc7Solid}, ends),
            pick(spread.isSolid(), 0x55555555, nearestSteps(texels, mode5LineOf(ends)))};
}

/// By chroma, and then by row and column.
using Neighbourhood = std::array<std::array<Color, 3>, 2>;

HWY_INLINE Colors recolored(const Texels& luma, const Neighbourhood& around) {
    // Eighths of each of three blocks in a line that a texel of the middle one takes.
    constexpr std::array<std::array<int, 3>, 4> kShares = {{{3, 5, 0}, {1, 7, 0}, {0, 7, 1}, {0, 5, 3}}};
    Colors texels;
    for (unsigned x = 0; x < 4; ++x) {
        const Color across = {kShares[x][0], kShares[x][1], kShares[x][2]};
        std::array<Color, 2> columns;
        for (unsigned i = 0; i < 6; ++i)
            columns[i / 3][i % 3] = along(around[i / 3][i % 3], across);
        for (unsigned y = 0; y < 4; ++y) {
            const Color down = {kShares[y][0], kShares[y][1], kShares[y][2]};
            const Int orange = along(columns[0], down);
            const Int green = along(columns[1], down);
            const Int light = (luma[y * 4 + x] << 6) + 128;
            texels[y * 4 + x] = {clamp((light + orange - green) >> 8, 0, 255), clamp((light + green) >> 8, 0, 255),
                                 clamp((light - orange - green) >> 8, 0, 255)};
        }
    }
    return texels;
}

} // namespace

HWY_FLATTEN void fitBc1Lanes(const TexelBatch& batch, size_t count, kernels::Bc1Fits& fits) {
    for (size_t lane = 0; lane < count; lane += kLanes) {
        Colors texels;
        for (unsigned i = 0; i < 16; ++i)
            texels[i] = colorOf(Int::at(&batch.texels[i][lane]));
        const Spread spread = spreadOf(texels);
        const Solution solution = solveEnds(
            texels, pick(Int::at(&fits.hasSteps[lane]) > 0, Int::at(&fits.steps[lane]), firstBc1Steps(texels, spread)),
            1);
        // The far end goes first, which decides the texels that lie exactly between two colours.
        Ends ends;
        for (unsigned i = 0; i < 6; ++i) {
            const int largest = (1 << kBitsOf565[i % 3]) - 1;
            ends[i / 3][i % 3] = clamp(
                (solution.ends[1 - i / 3][i % 3] * (static_cast<float>(largest) / 255) + 0.5F).truncated(), 0, largest);
        }
        ends =
            withSolidEnds(!solution.exists, spread.mean, {&fit::kBc1Solid5, &fit::kBc1Solid6, &fit::kBc1Solid5}, ends);
        nearestSteps(texels, bc1LineOf(ends)).storeAt(&fits.steps[lane]);
        (ends[0][0] << 11 | ends[0][1] << 5 | ends[0][2]).storeAt(&fits.firsts[lane]);
        (ends[1][0] << 11 | ends[1][1] << 5 | ends[1][2]).storeAt(&fits.seconds[lane]);
        Int(spread.isSolid()).storeAt(&fits.isSolid[lane]);
    }
}

HWY_FLATTEN void filterChromaLanes(const std::array<kernels::ChromaRow, 3>& chroma, size_t count,
                                   kernels::Mode5Row& row) {
    constexpr int kEdge = 10 * 4;
    constexpr float kFlatLumaVariance = 3;
    for (size_t x = 0; x < count; x += kLanes) {
        Neighbourhood around;
        Int widest = 0;
        for (unsigned i = 0; i < 18; ++i) {
            around[i / 9][i / 3 % 3][i % 3] = Int::at(&chroma[i / 3 % 3][i / 9][x + i % 3]);
            widest = max(widest, abs(around[i / 9][i / 3 % 3][i % 3] - Int::at(&chroma[1][i / 9][x + 1])));
        }
        if (!(widest > kEdge).any())
            continue;
        const Ends before = {colorOf(Int::at(&row.ends[0][x])), colorOf(Int::at(&row.ends[1][x]))};
        const std::array<Color, 4> line = mode5LineOf(before);
        std::array<Int, 4> lumaByStep;
        for (unsigned step = 0; step < 4; ++step)
            lumaByStep[step] = line[step][0] + (line[step][1] << 1) + line[step][2];
        const Int steps = Int::at(&row.steps[x]);
        Texels luma;
        Int sum = 0;
        Int squares = 0;
        for (unsigned i = 0; i < 16; ++i) {
            luma[i] = pickOfFour(lumaByStep.data(), steps, 2 * i);
            sum = sum + luma[i];
            squares = squares + luma[i] * luma[i];
        }
        const Float mean = Float(sum) * (1.0F / 64);
        const Mask isFiltered = (widest > kEdge) & !(Float(squares) * (1.0F / 256) - mean * mean < kFlatLumaVariance);
        const auto [ends, fitted] = fitMode5(recolored(luma, around));
        for (unsigned end = 0; end < 2; ++end)
            (opaque(pickColor(isFiltered, ends[end], before[end])) & 0xFFFFFF).storeAt(&row.ends[end][x]);
        pick(isFiltered, fitted, steps).storeAt(&row.steps[x]);
    }
}

} // namespace texscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace texscope {

HWY_EXPORT(fitBc1Lanes);
HWY_EXPORT(filterChromaLanes);

void kernels::fitBc1(const TexelBatch& texels, size_t count, Bc1Fits& fits) {
    HWY_DYNAMIC_DISPATCH(fitBc1Lanes)(texels, count, fits);
}

void kernels::filterChroma(const std::array<ChromaRow, 3>& chroma, size_t count, Mode5Row& row) {
    HWY_DYNAMIC_DISPATCH(filterChromaLanes)(chroma, count, row);
}

} // namespace texscope
#endif
