#include "fitting/endpoint_model.h"

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/channels.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"

#include <cmath>

namespace texscope::fitting {
namespace {

using Offer = std::function<void(const QuantisedEndpoints&)>;
using Color = Metric::Point;

/// The least-squares line `origin + slope × place(step)` through the means. With one step its slope is 0.
struct Regression {
    template <class Place>
    Regression(const SelectorMeans& means, unsigned steps, const Place& place) {
        float count = 0;
        for (unsigned step = 0; step < steps; ++step) {
            count += means.counts[step];
            meanPlace += means.counts[step] * static_cast<float>(place(step));
        }
        meanPlace /= count;
        float spread = 0;
        for (unsigned step = 0; step < steps; ++step) {
            const float away = static_cast<float>(place(step)) - meanPlace;
            spread += means.counts[step] * away * away;
            for (unsigned c = 0; c < 3; ++c) {
                mean[c] += means.counts[step] * means.colors[step][c] / count;
                slope[c] += means.counts[step] * means.colors[step][c] * away;
            }
        }
        for (float& value : slope)
            value = spread > 0.01F ? value / spread : 0;
    }
    [[nodiscard]] float at(float place, unsigned channel) const {
        return mean[channel] + slope[channel] * (place - meanPlace);
    }

    Color mean{};
    Color slope{};
    float meanPlace = 0;
};

/// How a block's colours are spread. Alpha plays no part.
struct Spread {
    Rgba mean;
    std::array<std::array<int, 3>, 3> covariance; ///< Sums over the texels, about the rounded mean.

    /// One round of power iteration: the covariance, times `scale`, applied to `v`.
    [[nodiscard]] Color stretch(const Color& v, float scale) const {
        Color result{};
        for (unsigned row = 0; row < 3; ++row) {
            for (unsigned c = 0; c < 3; ++c)
                result[row] += v[c] * (static_cast<float>(covariance[row][c]) * scale);
        }
        return result;
    }
};

Spread spreadOf(const BlockTexels& tile) {
    Spread spread{};
    std::array<std::array<int16_t, 16>, 3> centered{};
    for (unsigned c = 0; c < 3; ++c) {
        unsigned sum = 0;
        for (const Rgba& texel : tile)
            sum += texel[c];
        spread.mean[c] = static_cast<uint8_t>((sum + 8) / 16);
        for (unsigned i = 0; i < 16; ++i)
            centered[c][i] = static_cast<int16_t>(tile[i][c] - spread.mean[c]);
    }
    for (unsigned a = 0; a < 3; ++a) {
        for (unsigned b = a; b < 3; ++b) {
            int sum = 0;
            for (unsigned i = 0; i < 16; ++i)
                sum += centered[a][i] * centered[b][i];
            spread.covariance[a][b] = spread.covariance[b][a] = sum;
        }
    }
    return spread;
}

Shades greys(const std::array<uint8_t, 8>& values, const std::array<uint8_t, 8>& storedSelectorOf) {
    Shades shades;
    for (unsigned step = 0; step < 8; ++step)
        shades[step].fill(values[storedSelectorOf[step]]);
    return shades;
}

std::array<uint32_t, 2> colorsOf(const QuantisedEndpoints& code) {
    return {bc1::pack565(code[0], code[1], code[2]), bc1::pack565(code[3], code[4], code[5])};
}

std::optional<Shades> bc1Shades(const QuantisedEndpoints& code) {
    const auto [first, second] = colorsOf(code);
    const std::array<Rgba, 4> line = bc1::line(first, second);
    return first > second ? std::optional(Shades{line[0], line[1], line[2], line[3]}) : std::nullopt;
}

/// Equal colours would mean the three-colour mode, so they are pulled apart in green.
QuantisedEndpoints bc1Code(const Color& first, const Color& second) {
    QuantisedEndpoints code;
    for (unsigned c = 0; c < 3; ++c) {
        code[c] = narrowRounded(first[c], c == kGreen ? 63 : 31);
        code[3 + c] = narrowRounded(second[c], c == kGreen ? 63 : 31);
    }
    if (colorsOf(code)[0] == colorsOf(code)[1] && code[1] == 63)
        --code[4];
    else if (colorsOf(code)[0] == colorsOf(code)[1])
        ++code[1];
    return code;
}

QuantisedEndpoints guessBc1(const BlockTexels& tile) {
    const Spread spread = spreadOf(tile);
    unsigned widest = 0;
    for (unsigned c = 1; c < 3; ++c)
        widest = spread.covariance[c][c] > spread.covariance[widest][widest] ? c : widest;
    const float scale = 1 / static_cast<float>(std::max(spread.covariance[widest][widest], 1));
    Color axis{};
    axis[widest] = 1;
    axis = spread.stretch(spread.stretch(axis, scale), scale);
    const float length = std::max(squaredDistance(axis, {}), 1e-6F);
    float low = 0;
    float high = 0;
    for (const Rgba texel : tile) {
        float along = 0;
        for (unsigned c = 0; c < 3; ++c)
            along += axis[c] * static_cast<float>(texel[c] - spread.mean[c]);
        low = std::min(low, along);
        high = std::max(high, along);
    }
    // The ends of the best line lie a little inside the outermost texels.
    std::array<Color, 2> ends{};
    for (unsigned c = 0; c < 3; ++c) {
        ends[0][c] = static_cast<float>(spread.mean[c]) + axis[c] * 0.88F * high / length;
        ends[1][c] = static_cast<float>(spread.mean[c]) + axis[c] * 0.88F * low / length;
    }
    const QuantisedEndpoints code = bc1Code(ends[0], ends[1]);
    return colorsOf(code)[0] > colorsOf(code)[1] ? code : bc1Code(ends[1], ends[0]);
}

void proposeBc1(const SelectorMeans& means, const Offer& offer) {
    const Regression line(means, 4, std::identity());
    offer(bc1Code({line.at(0, 0), line.at(0, 1), line.at(0, 2)}, {line.at(3, 0), line.at(3, 1), line.at(3, 2)}));
}

uint64_t packBc1(const QuantisedEndpoints& code, const BlockValues& steps) {
    return bc1::pack(colorsOf(code)[0], colorsOf(code)[1], packSelectors(steps, bc1::kStoredSelectors));
}

std::optional<Shades> bc4Shades(const QuantisedEndpoints& code) {
    return code[0] > code[1] ? std::optional(greys(bc4::palette(code[0], code[1]), bc4::kStoredSelectors))
                             : std::nullopt;
}

QuantisedEndpoints bc4Code(uint8_t first, uint8_t second) {
    return first != second ? QuantisedEndpoints{first, second}
           : first == 0    ? QuantisedEndpoints{1, 0}
                           : QuantisedEndpoints{first, static_cast<uint8_t>(first - 1)};
}

QuantisedEndpoints guessBc4(const BlockTexels& tile) {
    const auto [smallest, largest] = std::ranges::minmax(channelOf(tile, kGreen));
    return bc4Code(largest, smallest);
}

void proposeBc4(const SelectorMeans& means, const Offer& offer) {
    const Regression line(means, 8, std::identity());
    offer(bc4Code(narrowRounded(line.at(0, kGreen)), narrowRounded(line.at(7, kGreen))));
}

uint64_t packBc4(const QuantisedEndpoints& code, const BlockValues& steps) {
    return bc4::pack(code[0], code[1], packSelectors(steps, bc4::kStoredSelectors));
}

template <unsigned Bits>
std::optional<Shades> etcShades(const QuantisedEndpoints& code) {
    const std::array<Rgba, 4> shades = etc::shades({code[0], code[1], code[2]}, Bits, code[3]);
    return Shades{shades[0], shades[1], shades[2], shades[3]};
}

template <unsigned Bits>
QuantisedEndpoints etcCode(const Color& mean, float shift, unsigned table) {
    constexpr int kLargest = (1 << Bits) - 1;
    return {narrowRounded(mean[0] + shift, kLargest), narrowRounded(mean[1] + shift, kLargest),
            narrowRounded(mean[2] + shift, kLargest), static_cast<uint8_t>(table)};
}

/// The base lies between the mean and the middle of the range, and the table is the best one for grey.
template <unsigned Bits>
QuantisedEndpoints guessEtc(const BlockTexels& tile) {
    std::array<int, 3> sums{};
    std::array<int16_t, 16> greys;
    for (unsigned i = 0; i < 16; ++i) {
        for (unsigned c = 0; c < 3; ++c)
            sums[c] += tile[i][c];
        greys[i] = static_cast<int16_t>((tile[i][kRed] + 2 * tile[i][kGreen] + tile[i][kBlue]) / 4);
    }
    const auto [darkest, brightest] = std::ranges::minmax(greys);
    const int mean = (sums[kRed] + 2 * sums[kGreen] + sums[kBlue]) / 64;
    const int base = (2 * mean + darkest + brightest + 2) / 4;
    int best = INT32_MAX;
    for (int table = 0; table < 8; ++table) {
        int error = 0;
        for (const int16_t grey : greys) {
            const auto away = static_cast<int16_t>(std::abs(grey - base));
            const auto off = static_cast<int16_t>(
                std::min(std::abs(away - etc::kModifiers[table][2]), std::abs(away - etc::kModifiers[table][3])));
            error += off * off;
        }
        best = std::min(best, error << 3 | table);
    }
    return etcCode<Bits>(
        {static_cast<float>(sums[0]) / 16, static_cast<float>(sums[1]) / 16, static_cast<float>(sums[2]) / 16},
        static_cast<float>(base - mean), best & 7);
}

template <unsigned Bits>
void proposeEtc(const SelectorMeans& means, const Offer& offer) {
    const Color mean = Regression(means, 4, std::identity()).mean;
    const float count = means.counts[0] + means.counts[1] + means.counts[2] + means.counts[3];
    for (unsigned table = 0; table < 8; ++table) {
        float shift = 0;
        for (unsigned step = 0; step < 4; ++step)
            shift -= means.counts[step] * static_cast<float>(etc::kModifiers[table][step]) / count;
        offer(etcCode<Bits>(mean, shift, table));
    }
}

template <unsigned Bits>
uint64_t packEtc(const QuantisedEndpoints& code, const BlockValues& steps) {
    const etc::Color base = {code[0], code[1], code[2]};
    return etc::packColors({{base, base}, {code[3], code[3]}, Bits == 5, false}) | etc::packSelectors(steps);
}

std::optional<Shades> eacShades(const QuantisedEndpoints& code) {
    return code[1] != 0 ? std::optional(greys(eac::palette({code[0], code[1], code[2]}), eac::kStoredSelectors))
                        : std::nullopt;
}

QuantisedEndpoints guessEac(const BlockTexels& tile) {
    const auto [smallest, largest] = std::ranges::minmax(channelOf(tile, kGreen));
    if (largest - smallest <= 5)
        return {clampToByte(largest == smallest ? largest : largest - 2), 1, eac::kFineTable};
    // The most even table, and the one that reaches furthest.
    const uint8_t table = largest - smallest > 17 * 15 ? 0 : 15;
    const int span = eac::modifier(table, 7) - eac::modifier(table, 3);
    return {eac::centeredBase(table, smallest, largest),
            static_cast<uint8_t>(std::clamp((largest - smallest + span / 2) / span, 1, 15)), table};
}

void proposeEac(const SelectorMeans& means, const Offer& offer) {
    for (uint8_t table = 0; table < 16; ++table) {
        const Regression line(means, 8,
                              [table](unsigned step) { return eac::modifier(table, eac::kStoredSelectors[step]); });
        const uint8_t multiplier = std::clamp<uint8_t>(narrowRounded(line.slope[kGreen]), 1, 15);
        offer({narrowRounded(line.mean[kGreen] - static_cast<float>(multiplier) * line.meanPlace), multiplier, table});
    }
}

uint64_t packEac(const QuantisedEndpoints& code, const BlockValues& steps) {
    return eac::pack({code[0], code[1], code[2]}, eac::packSelectors(steps));
}

} // namespace

const EndpointModel kBc1Model{4, {31, 63, 31, 31, 63, 31}, bc1Shades, guessBc1, proposeBc1, packBc1};
const EndpointModel kBc4Model{8, {255, 255}, bc4Shades, guessBc4, proposeBc4, packBc4};
const EndpointModel kEtcModel{4, {31, 31, 31, 7}, etcShades<5>, guessEtc<5>, proposeEtc<5>, packEtc<5>};
const EndpointModel kEtcCoarseModel{4, {15, 15, 15, 7}, etcShades<4>, guessEtc<4>, proposeEtc<4>, packEtc<4>};
const EndpointModel kEacModel{8, {255, 15, 15}, eacShades, guessEac, proposeEac, packEac};

} // namespace texscope::fitting
