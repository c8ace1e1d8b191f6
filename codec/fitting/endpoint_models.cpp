// The four models. The layouts and modes are those of the Khronos Data Format Specification: "BC1 with no alpha",
// "BC4 unsigned", "ETC1 Compressed Texture Image Formats" and, for EAC, "Format RGBA ETC2".
#include "fitting/endpoint_model.h"

#include "blocks/bc/bc1.h"
#include "blocks/bc/bc4.h"
#include "blocks/channels.h"
#include "blocks/etc/eac.h"
#include "blocks/etc/etc.h"

#include <cmath>

namespace texscope::fitting {
namespace {

using Color = Metric::Point;

/// Below this spread, all texels have one selector and the rest is rounding, so they give no slope.
constexpr float kLeastSelectorSpread = 0.01F;

/// BC1's first endpoints lie this share of the way from the mean to the outermost texels. Most texels lie further in,
/// and they gain more from closer colours than the outermost ones lose.
constexpr float kBc1Inset = 0.88F;
/// Keeps a division finite in a solid block.
constexpr float kLeastSquaredAxis = 1e-6F;

/// With a multiplier of 1, `eac::kFineTable` holds every value from 3 below the base to 2 above it.
constexpr int kEacExactRange = 5;
constexpr int kEacExactAboveBase = 2;

/// The least-squares line through the means, as a function of each selector's `position` along it.
struct Regression {
    template <class Position>
    Regression(const SelectorMeans& means, unsigned colorCount, const Position& position) {
        float count = 0;
        for (unsigned selector = 0; selector < colorCount; ++selector) {
            count += means.counts[selector];
            meanPosition += means.counts[selector] * static_cast<float>(position(selector));
        }
        meanPosition /= count;
        float spread = 0;
        for (unsigned selector = 0; selector < colorCount; ++selector) {
            const float offset = static_cast<float>(position(selector)) - meanPosition;
            spread += means.counts[selector] * offset * offset;
            for (unsigned c = 0; c < 3; ++c) {
                mean[c] += means.counts[selector] * means.colors[selector][c] / count;
                slope[c] += means.counts[selector] * means.colors[selector][c] * offset;
            }
        }
        for (float& value : slope)
            value = spread > kLeastSelectorSpread ? value / spread : 0;
    }
    [[nodiscard]] float at(float position, unsigned channel) const {
        return mean[channel] + slope[channel] * (position - meanPosition);
    }

    [[nodiscard]] Color colorAt(float position) const {
        return {at(position, kRed), at(position, kGreen), at(position, kBlue)};
    }

    Color mean{};
    Color slope{};
    float meanPosition = 0;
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

Spread spreadOf(const BlockTexels& texels) {
    Spread spread{};
    std::array<std::array<int16_t, 16>, 3> centred{};
    for (unsigned c = 0; c < 3; ++c) {
        unsigned sum = 0;
        for (const Rgba& texel : texels)
            sum += texel[c];
        spread.mean[c] = static_cast<uint8_t>((sum + 8) / 16);
        for (unsigned i = 0; i < kTexelsPerBlock; ++i)
            centred[c][i] = static_cast<int16_t>(texels[i][c] - spread.mean[c]);
    }
    for (unsigned a = 0; a < 3; ++a) {
        for (unsigned b = a; b < 3; ++b) {
            int sum = 0;
            for (unsigned i = 0; i < kTexelsPerBlock; ++i)
                sum += centred[a][i] * centred[b][i];
            spread.covariance[a][b] = spread.covariance[b][a] = sum;
        }
    }
    return spread;
}

PaletteColors greys(const std::array<uint8_t, 8>& values, const std::array<uint8_t, 8>& storedSelectorOf) {
    PaletteColors colors;
    for (unsigned selector = 0; selector < 8; ++selector)
        colors[selector].fill(values[storedSelectorOf[selector]]);
    return colors;
}

std::array<uint32_t, 2> packedColorsOf(const QuantisedEndpoints& endpoint) {
    return {bc1::pack565(endpoint[0], endpoint[1], endpoint[2]), bc1::pack565(endpoint[3], endpoint[4], endpoint[5])};
}

/// The first colour must be the greater, or the block has three colours and black.
std::optional<PaletteColors> bc1Colors(const QuantisedEndpoints& endpoint) {
    const auto [first, second] = packedColorsOf(endpoint);
    const std::array<Rgba, 4> line = bc1::line(first, second);
    return first > second ? std::optional(PaletteColors{line[0], line[1], line[2], line[3]}) : std::nullopt;
}

/// Equal colours would mean the three-colour mode, so they are pulled apart in green.
QuantisedEndpoints bc1Endpoint(const Color& first, const Color& second) {
    QuantisedEndpoints endpoint;
    for (unsigned c = 0; c < 3; ++c) {
        endpoint[c] = narrowRounded(first[c], c == kGreen ? 63 : 31);
        endpoint[3 + c] = narrowRounded(second[c], c == kGreen ? 63 : 31);
    }
    if (const auto [packedFirst, packedSecond] = packedColorsOf(endpoint); packedFirst == packedSecond) {
        if (endpoint[kGreen] == 63)
            --endpoint[3 + kGreen];
        else
            ++endpoint[kGreen];
    }
    return endpoint;
}

/// The line is the principal axis, from two rounds of power iteration that start at the channel which varies most.
QuantisedEndpoints guessBc1(const BlockTexels& texels) {
    const Spread spread = spreadOf(texels);
    unsigned widest = 0;
    for (unsigned c = 1; c < 3; ++c)
        widest = spread.covariance[c][c] > spread.covariance[widest][widest] ? c : widest;
    const float scale = 1 / static_cast<float>(std::max(spread.covariance[widest][widest], 1));
    Color axis{};
    axis[widest] = 1;
    axis = spread.stretch(spread.stretch(axis, scale), scale);
    const float squaredLength = std::max(squaredDistance(axis, {}), kLeastSquaredAxis);
    float low = 0;
    float high = 0;
    for (const Rgba texel : texels) {
        float along = 0;
        for (unsigned c = 0; c < 3; ++c)
            along += axis[c] * static_cast<float>(texel[c] - spread.mean[c]);
        low = std::min(low, along);
        high = std::max(high, along);
    }
    std::array<Color, 2> colors{};
    for (unsigned c = 0; c < 3; ++c) {
        colors[0][c] = static_cast<float>(spread.mean[c]) + axis[c] * kBc1Inset * high / squaredLength;
        colors[1][c] = static_cast<float>(spread.mean[c]) + axis[c] * kBc1Inset * low / squaredLength;
    }
    const QuantisedEndpoints endpoint = bc1Endpoint(colors[0], colors[1]);
    return packedColorsOf(endpoint)[0] > packedColorsOf(endpoint)[1] ? endpoint : bc1Endpoint(colors[1], colors[0]);
}

void proposeBc1(const SelectorMeans& means, const OfferEndpoint& offer) {
    const Regression line(means, 4, std::identity());
    offer(bc1Endpoint(line.colorAt(0), line.colorAt(3)));
}

uint64_t packBc1(const QuantisedEndpoints& endpoint, const BlockValues& selectors) {
    return bc1::pack(packedColorsOf(endpoint)[0], packedColorsOf(endpoint)[1],
                     packSelectors(selectors, bc1::kStoredSelectors));
}

/// The first value must be the greater, or the block has six values with 0 and 255.
std::optional<PaletteColors> bc4Colors(const QuantisedEndpoints& endpoint) {
    return endpoint[0] > endpoint[1]
               ? std::optional(greys(bc4::palette(endpoint[0], endpoint[1]), bc4::kStoredSelectors))
               : std::nullopt;
}

/// Equal values are pulled apart, with one of them left exact.
QuantisedEndpoints bc4Endpoint(uint8_t first, uint8_t second) {
    if (first != second)
        return {first, second};
    if (first == 0)
        return {1, 0};
    return {first, static_cast<uint8_t>(first - 1)};
}

QuantisedEndpoints guessBc4(const BlockTexels& texels) {
    const auto [smallest, largest] = std::ranges::minmax(channelOf(texels, kGreen));
    return bc4Endpoint(largest, smallest);
}

void proposeBc4(const SelectorMeans& means, const OfferEndpoint& offer) {
    const Regression line(means, 8, std::identity());
    offer(bc4Endpoint(narrowRounded(line.at(0, kGreen)), narrowRounded(line.at(7, kGreen))));
}

uint64_t packBc4(const QuantisedEndpoints& endpoint, const BlockValues& selectors) {
    return bc4::pack(endpoint[0], endpoint[1], packSelectors(selectors, bc4::kStoredSelectors));
}

template <unsigned Bits>
std::optional<PaletteColors> etcColors(const QuantisedEndpoints& endpoint) {
    const std::array<Rgba, 4> colors =
        etc::shades({endpoint[0], endpoint[1], endpoint[2]}, Bits, endpoint[kEtcTableField]);
    return PaletteColors{colors[0], colors[1], colors[2], colors[3]};
}

template <unsigned Bits>
QuantisedEndpoints etcEndpoint(const Color& mean, float shift, unsigned table) {
    constexpr int kLargest = (1 << Bits) - 1;
    return {narrowRounded(mean[0] + shift, kLargest), narrowRounded(mean[1] + shift, kLargest),
            narrowRounded(mean[2] + shift, kLargest), static_cast<uint8_t>(table)};
}

/// ETC's modifiers move all channels alike, so the guess looks only at a rough luma, (R + 2 G + B) / 4. The base lies
/// halfway between the mean of that and the middle of its range. Each table is symmetric, so a texel needs comparing
/// only with the two positive modifiers.
template <unsigned Bits>
QuantisedEndpoints guessEtc(const BlockTexels& texels) {
    std::array<int, 3> sums{};
    std::array<int16_t, 16> greys;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i) {
        for (unsigned c = 0; c < 3; ++c)
            sums[c] += texels[i][c];
        greys[i] = static_cast<int16_t>((texels[i][kRed] + 2 * texels[i][kGreen] + texels[i][kBlue]) / 4);
    }
    const auto [darkest, brightest] = std::ranges::minmax(greys);
    const int mean = (sums[kRed] + 2 * sums[kGreen] + sums[kBlue]) / 64;
    const int base = (2 * mean + darkest + brightest + 2) / 4;
    // The error, with the table in the three bits below it, so that one minimum finds both.
    int best = INT32_MAX;
    for (int table = 0; table < kEtcTableCount; ++table) {
        int error = 0;
        for (const int16_t grey : greys) {
            const auto offset = static_cast<int16_t>(std::abs(grey - base));
            const auto miss = static_cast<int16_t>(
                std::min(std::abs(offset - etc::kModifiers[table][2]), std::abs(offset - etc::kModifiers[table][3])));
            error += miss * miss;
        }
        best = std::min(best, error << 3 | table);
    }
    return etcEndpoint<Bits>(
        {static_cast<float>(sums[0]) / 16, static_cast<float>(sums[1]) / 16, static_cast<float>(sums[2]) / 16},
        static_cast<float>(base - mean), best & 7);
}

/// For each table, the best base is the mean of the texels less the mean of their modifiers.
template <unsigned Bits>
void proposeEtc(const SelectorMeans& means, const OfferEndpoint& offer) {
    const Color mean = Regression(means, 4, std::identity()).mean;
    const float count = means.counts[0] + means.counts[1] + means.counts[2] + means.counts[3];
    for (unsigned table = 0; table < kEtcTableCount; ++table) {
        float shift = 0;
        for (unsigned selector = 0; selector < 4; ++selector)
            shift -= means.counts[selector] * static_cast<float>(etc::kModifiers[table][selector]) / count;
        offer(etcEndpoint<Bits>(mean, shift, table));
    }
}

template <unsigned Bits>
uint64_t packEtc(const QuantisedEndpoints& endpoint, const BlockValues& selectors) {
    const etc::Color base = {endpoint[0], endpoint[1], endpoint[2]};
    const uint8_t table = endpoint[kEtcTableField];
    return etc::packColors(
               {.base = {base, base}, .table = {table, table}, .differential = Bits == 5, .flipped = false}) |
           etc::packSelectors(selectors);
}

/// A multiplier of 0 has a meaning of its own in R11, and one model serves that format too.
std::optional<PaletteColors> eacColors(const QuantisedEndpoints& endpoint) {
    return endpoint[1] != 0
               ? std::optional(greys(eac::palette({endpoint[0], endpoint[1], endpoint[2]}), eac::kStoredSelectors))
               : std::nullopt;
}

QuantisedEndpoints guessEac(const BlockTexels& texels) {
    const auto [smallest, largest] = std::ranges::minmax(channelOf(texels, kGreen));
    const int range = largest - smallest;
    if (range <= kEacExactRange)
        return {clampToByte(range == 0 ? largest : largest - kEacExactAboveBase), 1, eac::kFineTable};
    const int span = spanOfEacTable(kEvenEacTable);
    const int multiplier = std::clamp((range + span / 2) / span, 1, kLargestEacMultiplier);
    return {eac::centeredBase(kEvenEacTable, smallest, largest), static_cast<uint8_t>(multiplier), kEvenEacTable};
}

/// For each table, the multiplier is the slope of the values against their modifiers.
void proposeEac(const SelectorMeans& means, const OfferEndpoint& offer) {
    for (uint8_t table = 0; table < kEacTableCount; ++table) {
        const auto modifierOf = [table](unsigned selector) {
            return eac::modifier(table, eac::kStoredSelectors[selector]);
        };
        const Regression line(means, 8, modifierOf);
        const uint8_t multiplier = std::clamp<uint8_t>(narrowRounded(line.slope[kGreen]), 1, kLargestEacMultiplier);
        const uint8_t base = narrowRounded(line.mean[kGreen] - static_cast<float>(multiplier) * line.meanPosition);
        offer({base, multiplier, table});
    }
}

uint64_t packEac(const QuantisedEndpoints& endpoint, const BlockValues& selectors) {
    return eac::pack({endpoint[0], endpoint[1], endpoint[2]}, eac::packSelectors(selectors));
}

} // namespace

int spanOfEacTable(uint8_t table) {
    return eac::modifier(table, 7) - eac::modifier(table, 3);
}

const EndpointModel kBc1Model{.colorCount = 4,
                              .largestFields = {31, 63, 31, 31, 63, 31},
                              .colorsOf = bc1Colors,
                              .guess = guessBc1,
                              .propose = proposeBc1,
                              .pack = packBc1};
const EndpointModel kBc4Model{.colorCount = 8,
                              .largestFields = {255, 255},
                              .colorsOf = bc4Colors,
                              .guess = guessBc4,
                              .propose = proposeBc4,
                              .pack = packBc4};
const EndpointModel kEtcModel{.colorCount = 4,
                              .largestFields = {31, 31, 31, 7},
                              .colorsOf = etcColors<5>,
                              .guess = guessEtc<5>,
                              .propose = proposeEtc<5>,
                              .pack = packEtc<5>};
const EndpointModel kEtcIndividualModel{.colorCount = 4,
                                        .largestFields = {15, 15, 15, 7},
                                        .colorsOf = etcColors<4>,
                                        .guess = guessEtc<4>,
                                        .propose = proposeEtc<4>,
                                        .pack = packEtc<4>};
const EndpointModel kEacModel{.colorCount = 8,
                              .largestFields = {255, 15, 15},
                              .colorsOf = eacColors,
                              .guess = guessEac,
                              .propose = proposeEac,
                              .pack = packEac};

} // namespace texscope::fitting
