#include "quality/kernels.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "quality/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace texscope::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

#if HWY_TARGET != HWY_SCALAR
using Ints = hn::ScalableTag<int32_t>;

/// A sum of products of 16-bit lanes, in which each 32-bit lane gets the products of two. A row has too few texels to
/// overflow it.
struct ProductSum {
    hn::Vec<Ints> first;
    hn::Vec<Ints> second;

    HWY_INLINE ProductSum() : first(hn::Zero(Ints())), second(first) {}

    template <class Vector>
    HWY_INLINE void add(Vector a, Vector b) {
        const hn::Repartition<int16_t, Ints> shorts;
        first = hn::ReorderWidenMulAccumulate(Ints(), hn::BitCast(shorts, a), hn::BitCast(shorts, b), first, second);
    }
    [[nodiscard]] HWY_INLINE int64_t total() const {
        std::array<int32_t, hn::MaxLanes(Ints())> lanes{};
        hn::StoreU(hn::Add(first, second), Ints(), lanes.data());
        int64_t sum = 0;
        for (const int32_t lane : lanes)
            sum += lane;
        return sum;
    }
};

/// Sums as many texels as fill whole vectors, and returns their number.
///
/// A texel's four errors become two words of 16-bit halves: red with blue, and green with alpha. A word times itself
/// gives the sum of two squares. With one half cleared it gives a single square, or the product of two channels. The
/// squares of blue and alpha then follow by subtraction.
size_t sumVectors(std::span<const Rgba> texels, const Rgba* reference, Swizzle sources, ErrorSums& sums) {
    const hn::ScalableTag<uint8_t> bytes;
    const hn::ScalableTag<int16_t> shorts;
    const hn::ScalableTag<uint32_t> words;
    HWY_ALIGN std::array<uint8_t, 16> order{};
    HWY_ALIGN std::array<uint8_t, 16> counted{};
    for (unsigned texel = 0; texel < 4; ++texel) {
        for (unsigned c = 0; c < 4; ++c) {
            const bool isCompared = sources[c] < kZero;
            order[4 * texel + c] = static_cast<uint8_t>(4 * texel + (isCompared ? sources[c] : 0));
            counted[4 * texel + c] = isCompared ? 255 : 0;
        }
    }
    const auto shuffle = hn::LoadDup128(bytes, order.data());
    const auto mask = hn::LoadDup128(bytes, counted.data());
    const auto lowBytes = hn::Set(words, 0x00FF00FF);
    const auto lowHalf = hn::Set(words, 0xFFFF);
    auto largest = hn::Zero(bytes);
    ProductSum red, redAndBlue, green, greenAndAlpha, redGreen, greenBlue, blueRed;
    size_t x = 0;
    for (; x + hn::Lanes(words) <= texels.size(); x += hn::Lanes(words)) {
        const auto ours = hn::And(hn::TableLookupBytes(hn::LoadU(bytes, texels[x].data()), shuffle), mask);
        const auto theirs = hn::And(hn::LoadU(bytes, reference[x].data()), mask);
        largest = hn::Max(largest, hn::Or(hn::SaturatedSub(ours, theirs), hn::SaturatedSub(theirs, ours)));
        const auto a = hn::BitCast(words, ours);
        const auto b = hn::BitCast(words, theirs);
        const auto redBlueErrors = hn::BitCast(
            words, hn::Sub(hn::BitCast(shorts, hn::And(a, lowBytes)), hn::BitCast(shorts, hn::And(b, lowBytes))));
        const auto greenAlphaErrors =
            hn::BitCast(words, hn::Sub(hn::BitCast(shorts, hn::And(hn::ShiftRight<8>(a), lowBytes)),
                                       hn::BitCast(shorts, hn::And(hn::ShiftRight<8>(b), lowBytes))));
        const auto redError = hn::And(redBlueErrors, lowHalf);
        const auto blueError = hn::ShiftRight<16>(redBlueErrors);
        red.add(redError, redBlueErrors);
        redAndBlue.add(redBlueErrors, redBlueErrors);
        green.add(hn::And(greenAlphaErrors, lowHalf), greenAlphaErrors);
        greenAndAlpha.add(greenAlphaErrors, greenAlphaErrors);
        redGreen.add(redError, greenAlphaErrors);
        greenBlue.add(blueError, greenAlphaErrors);
        blueRed.add(blueError, redBlueErrors);
    }
    std::array<uint8_t, hn::MaxLanes(bytes)> lanes{};
    hn::StoreU(largest, bytes, lanes.data());
    sums.add({.squares = {red.total(), green.total(), redAndBlue.total() - red.total(),
                          greenAndAlpha.total() - green.total()},
              .withNext = {redGreen.total(), greenBlue.total(), blueRed.total()},
              .largest = *std::max_element(lanes.begin(), lanes.end())});
    return x;
}
#else
size_t sumVectors(std::span<const Rgba> /*texels*/, const Rgba* /*reference*/, Swizzle /*sources*/,
                  ErrorSums& /*sums*/) {
    return 0;
}
#endif

/// It is 0 for a channel that is not compared. It has no branch, so that loops over it can use vectors.
HWY_INLINE int errorOf(uint32_t texel, uint32_t reference, unsigned source, unsigned channel) {
    const uint32_t mask = source < kZero ? 255 : 0;
    return static_cast<int>(texel >> 8 * (source & 3) & mask) - static_cast<int>(reference >> 8 * channel & mask);
}

void sumRow(std::span<const Rgba> texels, const Rgba* reference, Swizzle sources, bool weighsByAlpha, ErrorSums& sums) {
    for (size_t x = sumVectors(texels, reference, sources, sums); x < texels.size(); ++x) {
        std::array<int64_t, 4> errors{};
        for (unsigned c = 0; c < 4; ++c) {
            errors[c] = errorOf(load<uint32_t>(texels[x].data()), load<uint32_t>(reference[x].data()), sources[c], c);
            sums.squares[c] += errors[c] * errors[c];
            sums.largest = std::max(sums.largest, static_cast<uint8_t>(std::abs(errors[c])));
        }
        for (unsigned c = 0; c < 3; ++c)
            sums.withNext[c] += errors[c] * errors[(c + 1) % 3];
    }
    if (!weighsByAlpha)
        return;
    uint64_t weighted = 0;
    uint32_t alpha = 0;
    for (size_t x = 0; x < texels.size(); ++x) {
        const auto ours = load<uint32_t>(texels[x].data());
        const auto theirs = load<uint32_t>(reference[x].data());
        int squares = 0;
        for (unsigned c = 0; c < 3; ++c)
            squares += errorOf(ours, theirs, sources[c], c) * errorOf(ours, theirs, sources[c], c);
        weighted += static_cast<uint64_t>(static_cast<uint32_t>(squares) * (theirs >> 24));
        alpha += theirs >> 24;
    }
    sums.alphaWeighted += static_cast<int64_t>(weighted);
    sums.alpha += alpha;
}

void weighRows(const float* first, size_t stride, std::span<const float> weights, std::span<float> out) {
    const hn::ScalableTag<float> floats;
    const size_t lanes = hn::Lanes(floats);
    size_t x = 0;
    // It keeps four sums going, since each addition must wait for the one before it in the same sum.
    for (; x + 4 * lanes <= out.size(); x += 4 * lanes) {
        auto a = hn::Zero(floats), b = a, c = a, d = a;
        for (size_t i = 0; i < weights.size(); ++i) {
            const float* source = first + i * stride + x;
            const auto weight = hn::Set(floats, weights[i]);
            a = hn::Add(a, hn::Mul(weight, hn::LoadU(floats, source)));
            b = hn::Add(b, hn::Mul(weight, hn::LoadU(floats, source + lanes)));
            c = hn::Add(c, hn::Mul(weight, hn::LoadU(floats, source + 2 * lanes)));
            d = hn::Add(d, hn::Mul(weight, hn::LoadU(floats, source + 3 * lanes)));
        }
        hn::StoreU(a, floats, &out[x]);
        hn::StoreU(b, floats, &out[x + lanes]);
        hn::StoreU(c, floats, &out[x + 2 * lanes]);
        hn::StoreU(d, floats, &out[x + 3 * lanes]);
    }
    for (; x < out.size(); ++x) {
        float sum = 0;
        for (size_t i = 0; i < weights.size(); ++i)
            sum += weights[i] * first[i * stride + x];
        out[x] = sum;
    }
}

} // namespace texscope::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace texscope::kernels {

HWY_EXPORT(sumRow);
HWY_EXPORT(weighRows);

void ErrorSums::add(const ErrorSums& other) {
    for (unsigned c = 0; c < 4; ++c)
        squares[c] += other.squares[c];
    for (unsigned c = 0; c < 3; ++c)
        withNext[c] += other.withNext[c];
    alphaWeighted += other.alphaWeighted;
    alpha += other.alpha;
    largest = std::max(largest, other.largest);
}

void sumErrors(std::span<const Rgba> texels, const Rgba* reference, Swizzle sources, bool weighsByAlpha,
               ErrorSums& sums) {
    HWY_DYNAMIC_DISPATCH(sumRow)(texels, reference, sources, weighsByAlpha, sums);
}

void weightedSum(const float* first, size_t stride, std::span<const float> weights, std::span<float> out) {
    HWY_DYNAMIC_DISPATCH(weighRows)(first, stride, weights, out);
}

} // namespace texscope::kernels
#endif
