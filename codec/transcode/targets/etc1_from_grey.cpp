// Encodes the alpha of a UASTC block as a grey ETC1 block, for `alphaToOpaque`.
//
// UASTC's hints describe only its colour (Khronos Data Format Specification 1.4, UASTC, "Transcoding to ETC formats"),
// so this is a small encoder. Its rules and constants are those that reproduce Basis Universal 2.5:
//
//   1. Split the block side by side or one half above the other, whichever leaves less variance in the halves.
//   2. Take each half's mean as its base, in five bits if the differential mode can hold both and otherwise in four.
//   3. Try the intensity tables that suit how far the half's values lie from that base.
//
// A flat half with a four-bit base looks up its base and table instead, since its rounded mean can be 8 away from it.
#include "transcode/targets/etc1_from_grey.h"

#include "blocks/channels.h"
#include "blocks/etc/etc.h"
#include "transcode/tables/fit_tables.h"

#include <algorithm>
#include <climits>

namespace texscope {
namespace {

/// The longest runs in `fit::kEtcGreyRuns4` have four values.
constexpr int kLargestFlatRange = 3;

/// The values of one half, with what the fit needs to know of them.
struct Half {
    std::array<uint8_t, 8> values{};
    uint8_t smallest = 0;
    uint8_t largest = 0;
    uint8_t mean = 0;
    int variance = 0; ///< Summed over the values.

    [[nodiscard]] bool isFlat() const { return largest - smallest <= kLargestFlatRange; }
};

using HalfPair = std::array<Half, 2>;

HalfPair split(const BlockValues& values, bool isFlipped) {
    HalfPair halves;
    std::array<unsigned, 2> filled{};
    for (unsigned texel = 0; texel < 16; ++texel) {
        const unsigned half = etc::halfOf(texel, isFlipped);
        halves[half].values[filled[half]++] = values[texel];
    }
    for (Half& half : halves) {
        int sum = 0;
        for (const int value : half.values)
            sum += value;
        half.mean = static_cast<uint8_t>((sum + 4) / 8);
        half.smallest = std::ranges::min(half.values);
        half.largest = std::ranges::max(half.values);
        for (const int value : half.values)
            half.variance += (value - half.mean) * (value - half.mean);
    }
    return halves;
}

int varianceOf(const HalfPair& halves) {
    return halves[0].variance + halves[1].variance;
}

/// The value of each selector.
using Palette = std::array<uint8_t, 4>;

Palette paletteOf(fit::EtcGrey grey, unsigned baseBits) {
    const auto shades = etc::shades({grey.base, grey.base, grey.base}, baseBits, grey.table);
    return {shades[0][kRed], shades[1][kRed], shades[2][kRed], shades[3][kRed]};
}

/// The nearest selector. Unlike `nearestEntry`, this takes the brighter of two that are equally near.
uint8_t selectorOf(const Palette& palette, int value) {
    uint8_t selector = 0;
    for (uint8_t next = 1; next < 4; ++next)
        selector = 2 * value >= palette[next - 1] + palette[next] ? next : selector;
    return selector;
}

/// The half's mean, and the table with the least squared error among those that are tried.
fit::EtcGrey searchGrey(const Half& half, unsigned baseBits) {
    // A table is tried if the distance of the farthest value from the base is within its bounds.
    struct Bounds {
        int least;
        int most;
    };
    constexpr std::array<Bounds, fit::kIntensityTableCount> kDistanceByTable = {
        {{0, 22}, {4, 39}, {9, 60}, {12, 89}, {52, 120}, {52, 136}, {52, 174}, {52, 255}}};

    const uint8_t base = narrow(half.mean, (1U << baseBits) - 1);
    const int widenedBase = widen(base, baseBits);
    const int distance = std::max(std::abs(half.largest - widenedBase), std::abs(widenedBase - half.smallest));
    int leastError = INT_MAX;
    uint8_t bestTable = 0;
    for (uint8_t table = 0; table < uint8_t{fit::kIntensityTableCount}; ++table) {
        if (distance < kDistanceByTable[table].least || distance > kDistanceByTable[table].most)
            continue;
        const Palette palette = paletteOf({.table = table, .base = base}, baseBits);
        int error = 0;
        for (const int value : half.values) {
            const int difference = value - palette[selectorOf(palette, value)];
            error += difference * difference;
        }
        if (error < leastError) {
            leastError = error;
            bestTable = table;
        }
    }
    return {.table = bestTable, .base = base};
}

fit::EtcGrey lookUpFlatGrey(const Half& half) {
    // The ranges 0 and 1 have a table each, and 2 and 3 share the last.
    const auto runs = static_cast<size_t>(std::min(half.largest - half.smallest, 2));
    return fit::kEtcGreyRuns4[runs][half.smallest];
}

} // namespace

uint64_t etc1FromGrey(uint8_t value) {
    const fit::EtcGrey grey = fit::kEtcGrey5[value];
    const etc::Color base = {grey.base, grey.base, grey.base};
    const etc::Halves colors{
        .base = {base, base}, .table = {grey.table, grey.table}, .differential = true, .flipped = false};
    return etc::packColors(colors) | etc::packSelectors(uniformTexels(nearestEntry(paletteOf(grey, 5), value)));
}

uint64_t etc1FromGrey(const BlockValues& values) {
    const HalfPair sideBySide = split(values, /*isFlipped=*/false);
    const HalfPair stacked = split(values, /*isFlipped=*/true);
    const bool isFlipped = varianceOf(stacked) < varianceOf(sideBySide);
    const HalfPair& halves = isFlipped ? stacked : sideBySide;

    // The differential mode stores the second base as a difference of three bits.
    const int difference = narrow(halves[1].mean, 31) - narrow(halves[0].mean, 31);
    const bool areBothFlat = halves[0].isFlat() && halves[1].isFlat();
    const bool isDifferential = !areBothFlat && difference >= -4 && difference <= 3;
    const unsigned baseBits = isDifferential ? 5 : 4;

    etc::Halves colors{.base = {}, .table = {}, .differential = isDifferential, .flipped = isFlipped};
    BlockValues selectors;
    for (unsigned half = 0; half < 2; ++half) {
        const bool isLookedUp = !isDifferential && halves[half].isFlat();
        const fit::EtcGrey grey = isLookedUp ? lookUpFlatGrey(halves[half]) : searchGrey(halves[half], baseBits);
        colors.base[half].fill(grey.base);
        colors.table[half] = grey.table;
        const Palette palette = paletteOf(grey, baseBits);
        for (unsigned texel = 0; texel < 16; ++texel) {
            const uint8_t value = values[texel];
            if (etc::halfOf(texel, isFlipped) == half)
                selectors[texel] = isLookedUp ? nearestEntry(palette, value) : selectorOf(palette, value);
        }
    }
    return etc::packColors(colors) | etc::packSelectors(selectors);
}

} // namespace texscope
