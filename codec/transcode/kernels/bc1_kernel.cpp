// Fits BC1 blocks to decoded texels, by the steps that line_fitting.h explains. The constants are those of Basis
// Universal 2.5, and changing one changes the bytes.
#include "transcode/kernels/bc1_kernel.h"

#include "transcode/tables/fit_tables.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "transcode/kernels/bc1_kernel.cpp"
#include <hwy/foreach_target.h>

#include "transcode/kernels/line_fitting.h"

HWY_BEFORE_NAMESPACE();
namespace texscope::HWY_NAMESPACE {
namespace {

constexpr std::array<unsigned, 3> kBitsOf565 = {5, 6, 5};
constexpr std::array<int, 3> kLargestOf565 = {31, 63, 31};

HWY_INLINE Int packed565(const Color& color) {
    return color[0] << 11 | color[1] << 5 | color[2];
}

HWY_INLINE LineColors bc1LineOf(const EndpointColors& endpoints) {
    LineColors line;
    for (unsigned c = 0; c < 3; ++c) {
        const Int first = widened(endpoints[0][c], kBitsOf565[c]);
        const Int second = widened(endpoints[1][c], kBitsOf565[c]);
        line[0][c] = first;
        line[1][c] = thirdOf(first + first + second);
        line[2][c] = thirdOf(first + second + second);
        line[3][c] = second;
    }
    return line;
}

/// The selectors of the line between the two texels that are farthest apart on the principal axis.
HWY_INLINE Int selectorsAlongPrincipalAxis(const TexelColors& texels, const TexelSpread& spread) {
    // More rounds would find the axis more exactly, and take longer.
    constexpr int kPowerIterations = 4;
    constexpr float kCovarianceScale = 1.0F / 255;
    constexpr float kAxisSize = 1024;
    constexpr float kShortestDirection = 2;

    // The diagonal of the bounding box is the first guess.
    FloatColor direction;
    for (unsigned c = 0; c < 3; ++c)
        direction[c] = Float(spread.largest[c] - spread.smallest[c]);
    for (int round = 0; round < kPowerIterations; ++round)
        direction = spread.timesCovariance(direction, kCovarianceScale);

    const Color axis = toAxis(direction, kAxisSize, kShortestDirection);
    EndpointColors endpoints = extremesAlong(texels, axis, HighestTie::FirstTexel);
    for (Color& endpoint : endpoints) {
        for (unsigned c = 0; c < 3; ++c)
            endpoint[c] = narrowed(endpoint[c], kLargestOf565[c]);
    }
    return nearestSelectors(texels, bc1LineOf(endpoints));
}

/// From the scale of a byte. Least squares can give values outside it.
HWY_INLINE Color roundedTo565(const FloatColor& color) {
    Color rounded;
    for (unsigned c = 0; c < 3; ++c) {
        const Float scaled = color[c] * (static_cast<float>(kLargestOf565[c]) / 255);
        rounded[c] = clamp((scaled + 0.5F).truncated(), 0, kLargestOf565[c]);
    }
    return rounded;
}

} // namespace

HWY_FLATTEN void fitBc1Lanes(const TexelBatch& batch, size_t count, const kernels::Bc1Starts& starts, int rounds,
                             kernels::Bc1Fits& fits) {
    for (size_t lane = 0; lane < count; lane += kLanes) {
        TexelColors texels;
        for (unsigned texel = 0; texel < 16; ++texel)
            texels[texel] = colorOf(Int::at(&batch.texels[texel][lane]));
        const TexelSpread spread = spreadOf(texels);
        Int selectors = pick(Int::at(&starts.isGiven[lane]) > 0, Int::at(&starts.selectors[lane]),
                             selectorsAlongPrincipalAxis(texels, spread));

        EndpointColors endpoints{};
        for (int round = 0; round < rounds; ++round) {
            const SolvedEndpoints solved = solveEndpoints(texels, selectors, 1);
            // The endpoints change places, which decides the texels that lie exactly between two colours.
            const EndpointColors rounded = {roundedTo565(solved.endpoints[1]), roundedTo565(solved.endpoints[0])};
            endpoints = withSolidEndpoints(!solved.exists, spread.mean,
                                           {&fit::kBc1Solid5, &fit::kBc1Solid6, &fit::kBc1Solid5}, rounded);
            selectors = nearestSelectors(texels, bc1LineOf(endpoints));
        }

        packed565(endpoints[0]).storeAt(&fits.firsts[lane]);
        packed565(endpoints[1]).storeAt(&fits.seconds[lane]);
        selectors.storeAt(&fits.selectors[lane]);
        Int(spread.isSolid()).storeAt(&fits.isSolid[lane]);
    }
}

} // namespace texscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace texscope {

HWY_EXPORT(fitBc1Lanes);

kernels::Bc1Fits kernels::fitBc1(const TexelBatch& texels, size_t count, const Bc1Starts& starts, Quality quality) {
    ASSERT(count <= kBatch);
    Bc1Fits fits;
    HWY_DYNAMIC_DISPATCH(fitBc1Lanes)(texels, count, starts, quality == Quality::High ? 2 : 1, fits);
    return fits;
}

} // namespace texscope
#endif
