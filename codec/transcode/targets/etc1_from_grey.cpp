#include "transcode/targets/etc1_from_grey.h"

#include "blocks/channels.h"
#include "blocks/etc/etc.h"
#include "transcode/tables/fit_tables.h"

#include <algorithm>
#include <climits>

namespace texscope {
namespace {

/// The values of one half, with what the fit needs to know of them.
struct Half {
    std::array<uint8_t, 8> values{};
    uint8_t smallest = 0;
    uint8_t largest = 0;
    uint8_t mean = 0;
    int variance = 0;

    [[nodiscard]] bool isFlat() const { return largest - smallest <= 3; }
};

std::array<Half, 2> split(const BlockValues& values, bool flipped) {
    std::array<Half, 2> halves;
    std::array<unsigned, 2> filled{};
    for (unsigned i = 0; i < 16; ++i) {
        const unsigned half = etc::halfOf(i, flipped);
        halves[half].values[filled[half]++] = values[i];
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

std::array<uint8_t, 4> greys(uint8_t base, unsigned bits, unsigned table) {
    const auto shades = etc::shades({base, base, base}, bits, table);
    return {shades[0][0], shades[1][0], shades[2][0], shades[3][0]};
}

/// A value halfway between two greys takes the brighter.
uint8_t stepOf(const std::array<uint8_t, 4>& greys, int value) {
    uint8_t step = 0;
    for (unsigned i = 0; i < 3; ++i)
        step = 2 * value >= greys[i] + greys[i + 1] ? static_cast<uint8_t>(i + 1) : step;
    return step;
}

/// The least squared error among the tables that suit how far the values reach from the base.
uint8_t bestTable(const Half& half, uint8_t base, unsigned bits) {
    constexpr std::array<std::pair<int, int>, 8> kSuitedReach = {
        {{0, 22}, {4, 39}, {9, 60}, {12, 89}, {52, 120}, {52, 136}, {52, 174}, {52, 255}}};
    const int reach = std::max(std::abs(half.largest - widen(base, bits)), std::abs(widen(base, bits) - half.smallest));
    int least = INT_MAX;
    uint8_t best = 0;
    for (uint8_t table = 0; table < 8; ++table) {
        if (reach < kSuitedReach[table].first || reach > kSuitedReach[table].second)
            continue;
        const auto palette = greys(base, bits, table);
        int error = 0;
        for (const int value : half.values) {
            const int off = value - palette[stepOf(palette, value)];
            error += off * off;
        }
        if (error < least) {
            least = error;
            best = table;
        }
    }
    return best;
}

} // namespace

uint64_t etc1FromGrey(uint8_t value) {
    const auto [table, base] = fit::kEtcGrey5[value];
    const etc::Color color = {base, base, base};
    return etc::packColors({{color, color}, {table, table}, true, false}) |
           etc::packSelectors(uniformTexels(nearestEntry(greys(base, 5, table), value)));
}

uint64_t etc1FromGrey(const BlockValues& values) {
    const std::array splits = {split(values, false), split(values, true)};
    const bool flipped = splits[1][0].variance + splits[1][1].variance < splits[0][0].variance + splits[0][1].variance;
    const std::array<Half, 2>& halves = splits[flipped ? 1 : 0];
    const int gap = narrow(halves[1].mean, 31) - narrow(halves[0].mean, 31);
    const bool differential = !(halves[0].isFlat() && halves[1].isFlat()) && gap >= -4 && gap <= 3;
    const unsigned bits = differential ? 5 : 4;

    etc::Halves colors{{}, {}, differential, flipped};
    BlockValues steps;
    for (unsigned h = 0; h < 2; ++h) {
        const Half& half = halves[h];
        const bool isLookedUp = !differential && half.isFlat();
        uint8_t base = narrow(half.mean, (1U << bits) - 1);
        if (isLookedUp) {
            const fit::Ends found =
                fit::kEtcGreyRuns4[static_cast<size_t>(std::min(half.largest - half.smallest, 2))][half.smallest];
            colors.table[h] = found.first;
            base = found.second;
        } else {
            colors.table[h] = bestTable(half, base, bits);
        }
        colors.base[h].fill(base);
        const auto palette = greys(base, bits, colors.table[h]);
        for (unsigned i = 0; i < 16; ++i) {
            if (etc::halfOf(i, flipped) == h)
                steps[i] = isLookedUp ? nearestEntry(palette, values[i]) : stepOf(palette, values[i]);
        }
    }
    return etc::packColors(colors) | etc::packSelectors(steps);
}

} // namespace texscope
