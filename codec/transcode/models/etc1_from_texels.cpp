// A model of the ETC1 encoder in Basis Universal's transcoder, which makes one pass and hardly ever measures an error.
//
//   1. A block that is nearly grey loses its tint.
//   2. It is split in the direction whose halves vary less.
//   3. If both halves are flat, each becomes the one colour that is nearest to its mean.
//   4. Otherwise each base colour is its half's mean, and each intensity table follows from how its brightness spreads.
//
// Brightness is the mean of the three channels, and is kept here as their sum.
#include "transcode/models/etc1_from_texels.h"

#include "blocks/channels.h"

#include <cmath>

namespace texscope::models {
namespace {

constexpr int kTexelsPerHalf = 8;
constexpr unsigned kIndividualBits = 4;
constexpr unsigned kDifferentialBits = 5;

/// The squared distance from grey.
int chromaOf(Rgba color) {
    const int red = color[kRed] - color[kGreen];
    const int blue = color[kBlue] - color[kGreen];
    return red * red + blue * blue;
}

bool isNearlyGrey(const BlockTexels& texels) {
    constexpr int kChromaLimitOfBlock = 300;
    constexpr int kChromaLimitOfTexel = 32;
    int sum = 0;
    int largest = 0;
    for (const Rgba texel : texels) {
        sum += chromaOf(texel);
        largest = std::max(largest, chromaOf(texel));
    }
    return sum < kChromaLimitOfBlock && largest < kChromaLimitOfTexel;
}

/// Sums over some texels.
struct Part {
    std::array<int, 3> color{};
    int squaredBrightness = 0;
    int chroma = 0;
    int darkest = 3 * 255;
    int brightest = 0;

    void add(Rgba texel) {
        const int brightness = texel[kRed] + texel[kGreen] + texel[kBlue];
        *this = with({.color = {texel[kRed], texel[kGreen], texel[kBlue]},
                      .squaredBrightness = brightness * brightness,
                      .chroma = chromaOf(texel),
                      .darkest = brightness,
                      .brightest = brightness});
    }
    [[nodiscard]] Part with(const Part& other) const {
        return {.color = {color[0] + other.color[0], color[1] + other.color[1], color[2] + other.color[2]},
                .squaredBrightness = squaredBrightness + other.squaredBrightness,
                .chroma = chroma + other.chroma,
                .darkest = std::min(darkest, other.darkest),
                .brightest = std::max(brightest, other.brightest)};
    }
    [[nodiscard]] int brightness() const { return color[0] + color[1] + color[2]; }
};

using Split = std::array<Part, 2>;

/// The standard deviation of a half's brightness, on the scale of a byte.
float deviationOf(const Part& half) {
    const int scaled = kTexelsPerHalf * half.squaredBrightness - half.brightness() * half.brightness();
    return std::sqrt(static_cast<float>(scaled)) / (3 * kTexelsPerHalf);
}

float costOf(const Split& split) {
    float cost = 0;
    for (const Part& half : split)
        cost += 2 * deviationOf(half) + std::sqrt(static_cast<float>(half.chroma) / kTexelsPerHalf);
    return cost;
}

bool fitsDifferential(const etc::Color& first, const etc::Color& second) {
    for (unsigned c = 0; c < 3; ++c) {
        if (second[c] < first[c] - 4 || second[c] > first[c] + 3)
            return false;
    }
    return true;
}

/// A flat half tries every selector of this many tables. A shade is such a pair, numbered by table first.
constexpr unsigned kFlatTables = 4;
constexpr unsigned kFlatShades = 4 * kFlatTables;

struct FlatChannel {
    uint8_t base;
    uint8_t error;
};
/// By 8-bit value, and then by shade.
using FlatChannels = std::array<std::array<FlatChannel, kFlatShades>, 256>;

FlatChannels searchFlatChannels(unsigned bits) {
    FlatChannels table;
    for (int value = 0; value < 256; ++value) {
        for (unsigned shade = 0; shade < kFlatShades; ++shade) {
            FlatChannel best{.base = 0, .error = 255};
            for (unsigned base = 0; base < 1U << bits; ++base) {
                const int error = std::abs(clampToByte(widen(base, bits) + etc::kFlatModifiers[shade]) - value);
                if (error < best.error)
                    best = {.base = static_cast<uint8_t>(base), .error = static_cast<uint8_t>(error)};
            }
            table[value][shade] = best;
        }
    }
    return table;
}

struct FlatHalf {
    etc::Color base{};
    uint8_t shade = 0;
    int error = INT32_MAX;
};

FlatHalf flatHalfOf(const Part& half, unsigned bits) {
    constexpr std::array<int, 3> kImportance = {2, 4, 1};
    static const std::array tables = {searchFlatChannels(kIndividualBits), searchFlatChannels(kDifferentialBits)};
    FlatHalf best;
    for (uint8_t shade = 0; shade < kFlatShades; ++shade) {
        FlatHalf tried{.shade = shade, .error = 0};
        for (unsigned c = 0; c < 3; ++c) {
            const int mean = (half.color[c] + kTexelsPerHalf / 2) / kTexelsPerHalf;
            const FlatChannel channel = tables[bits - kIndividualBits][mean][shade];
            tried.base[c] = channel.base;
            tried.error += kImportance[c] * channel.error * channel.error;
        }
        if (tried.error < best.error)
            best = tried;
    }
    return best;
}

Etc1Colors flatColorsOf(const Split& split, bool isFlipped) {
    const std::array coarse = {flatHalfOf(split[0], kIndividualBits), flatHalfOf(split[1], kIndividualBits)};
    const std::array fine = {flatHalfOf(split[0], kDifferentialBits), flatHalfOf(split[1], kDifferentialBits)};
    const bool isDifferential = fine[0].error + fine[1].error <= coarse[0].error + coarse[1].error &&
                                fitsDifferential(fine[0].base, fine[1].base);
    const auto& [first, second] = isDifferential ? fine : coarse;
    return {.halves = {.base = {first.base, second.base},
                       .table = {static_cast<uint8_t>(first.shade / 4), static_cast<uint8_t>(second.shade / 4)},
                       .differential = isDifferential,
                       .flipped = isFlipped},
            .flatSelectors = std::array{static_cast<uint8_t>(first.shade % 4), static_cast<uint8_t>(second.shade % 4)}};
}

/// Of the eight ways to round the mean's channels up or down, the one whose three errors are most alike. That keeps the
/// hue, and lets the brightness drift. Grey has no hue to keep, and is rounded to the nearest.
etc::Color baseOf(const Part& half, unsigned bits, bool isGrey) {
    constexpr int kLargestSum = kTexelsPerHalf * 255;
    const int largest = (1 << bits) - 1;
    if (isGrey) {
        const auto nearest = static_cast<uint8_t>((half.color[kGreen] * largest + kLargestSum / 2) / kLargestSum);
        return {nearest, nearest, nearest};
    }
    std::array<std::array<uint8_t, 2>, 3> stored{};
    std::array<std::array<int, 2>, 3> errors{};
    for (unsigned c = 0; c < 3; ++c) {
        for (int up = 0; up < 2; ++up) {
            stored[c][up] = static_cast<uint8_t>(std::min(half.color[c] * largest / kLargestSum + up, largest));
            errors[c][up] = kTexelsPerHalf * widen(stored[c][up], bits) - half.color[c];
        }
    }
    unsigned best = 0;
    int leastShift = INT32_MAX;
    for (unsigned ups = 0; ups < 8; ++ups) {
        const int red = errors[kRed][ups & 1];
        const int green = errors[kGreen][ups >> 1 & 1];
        const int blue = errors[kBlue][ups >> 2];
        const int shift = (red - green) * (red - green) + (green - blue) * (green - blue) + (blue - red) * (blue - red);
        best = shift < leastShift ? ups : best;
        leastShift = std::min(leastShift, shift);
    }
    return {stored[kRed][best & 1], stored[kGreen][best >> 1 & 1], stored[kBlue][best >> 2]};
}

/// The table whose outer modifier is nearest to a share of the half's reach, which is how far its brightness gets from
/// the mean. The share grows with the deviation's part of that reach: a lone outlier counts for little.
uint8_t tableOf(const Part& half) {
    // Fitted to the choices of Basis Universal 2.5, by ninths of the reach.
    constexpr std::array<float, 8> kShares = {0.14F, 0.30F, 0.44F, 0.59F, 0.73F, 0.87F, 0.95F, 0.99F};
    const int scaledReach = std::max(kTexelsPerHalf * half.brightest - half.brightness(),
                                     half.brightness() - kTexelsPerHalf * half.darkest);
    if (scaledReach == 0)
        return 0;
    const float reach = static_cast<float>(scaledReach) / (3 * kTexelsPerHalf);
    const int ninths = static_cast<int>(std::ceil(9 * deviationOf(half) / reach));
    const float wanted = kShares[std::clamp(ninths - 1, 0, 7)] * reach;
    uint8_t table = 0;
    while (table < 7 && 2 * wanted > static_cast<float>(etc::kModifiers[table][3] + etc::kModifiers[table + 1][3]))
        ++table;
    return table;
}

} // namespace

Etc1Colors etc1FromTexels(BlockTexels texels) {
    const bool isSolid = std::ranges::all_of(texels, [&](Rgba texel) {
        return texel[kRed] == texels[0][kRed] && texel[kGreen] == texels[0][kGreen] && texel[kBlue] == texels[0][kBlue];
    });
    const bool isGrey = !isSolid && isNearlyGrey(texels);
    if (isGrey) {
        for (Rgba& texel : texels)
            texel.fill(static_cast<uint8_t>((54 * texel[kRed] + 183 * texel[kGreen] + 19 * texel[kBlue] + 128) >> 8));
    }

    // By row, and then by column.
    std::array<std::array<Part, 2>, 2> quarters{};
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
        quarters[etc::halfOf(texel, true)][etc::halfOf(texel, false)].add(texels[texel]);
    const Split sideBySide = {quarters[0][0].with(quarters[1][0]), quarters[0][1].with(quarters[1][1])};
    const Split stacked = {quarters[0][0].with(quarters[0][1]), quarters[1][0].with(quarters[1][1])};
    const bool isFlipped = costOf(stacked) < costOf(sideBySide);
    const Split& split = isFlipped ? stacked : sideBySide;

    constexpr int kFlatBelowSpan = 3 * 8;
    if (std::ranges::all_of(split, [](const Part& half) { return half.brightest - half.darkest < kFlatBelowSpan; }))
        return flatColorsOf(split, isFlipped);

    const auto basesOf = [&](unsigned bits) {
        return std::array{baseOf(split[0], bits, isGrey), baseOf(split[1], bits, isGrey)};
    };
    const std::array fine = basesOf(kDifferentialBits);
    const bool isDifferential = fitsDifferential(fine[0], fine[1]);
    return {.halves = {.base = isDifferential ? fine : basesOf(kIndividualBits),
                       .table = {tableOf(split[0]), tableOf(split[1])},
                       .differential = isDifferential,
                       .flipped = isFlipped}};
}

} // namespace texscope::models
