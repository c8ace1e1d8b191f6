// A model of the quick BC6H encoder by which Basis Universal transcodes its 6×6 codecs (docs/bc6h.md).
//
// The aim is its loss, and not the least loss, so the model keeps the habits that decide that loss:
//
//   Endpoints have ten bits, even where a finer mode would fit. Only a solid block is exact.
//   A smooth block takes the diagonal of its bounding box, even if one channel falls while another rises.
//   Any other takes its principal axis, and up to two rounds of least squares.
//   Lines are fitted in codes, but selectors are chosen in light, where a texel's brightest channel counts most.
//   With the high-quality flag, a block that is far from straight also tries one partition, in three coarse modes.

#include "fitting/bc6h_encoder.h"
#include "fitting/bc6h_lines.h"

#include <cmath>

namespace texscope::bc6h {
namespace {

constexpr unsigned kOneSubsetMode = 3;
constexpr std::array<unsigned, 3> kTwoSubsetModes = {14, 1, 30};
constexpr unsigned kLastSelector = 15;
constexpr unsigned kRounds = 2;

/// Limits on the largest standard deviation of a channel's codes. A block under the first is smooth. A bent block over
/// the second may take two subsets, and one over the third has its selectors checked.
constexpr float kSmoothDeviation = 256;
constexpr float kDeviationForTwoSubsets = 512;
constexpr float kDeviationForChecking = 2048;
/// A block is bent if less than this share of its variance lies along its axis.
constexpr float kStraightShare = 0.995F;

struct Texels {
    Planes codes;
    Planes light;
};

struct Candidate {
    Block block;
    float error = 0;
};

Planes lightOf(Planes codes) {
    for (Lanes& plane : codes) {
        for (float& value : plane)
            value = lightOfCode(static_cast<int>(value));
    }
    return codes;
}

Point chordOf(const Planes& palette) {
    const auto rise = [&](unsigned channel) { return palette[channel].back() - palette[channel].front(); };
    return {rise(kRed), rise(kGreen), rise(kBlue)};
}

float squaredDistance(const Planes& light, unsigned texel, const Planes& palette, unsigned selector) {
    const auto gap = [&](unsigned channel) { return light[channel][texel] - palette[channel][selector]; };
    const Point gaps = {gap(kRed), gap(kGreen), gap(kBlue)};
    return dot(gaps, gaps);
}

/// Each texel's squared error is taken relative to its own light. The floor keeps black from counting without bound.
float relativeError(const Planes& light, const Lanes& members, const Planes& palette, const BlockValues& selectors) {
    constexpr float kFloor = 0x1p-14F;
    Lanes errors;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i)
        errors[i] = squaredDistance(light, i, palette, selectors[i]);
    for (unsigned i = 0; i < kTexelsPerBlock; ++i)
        errors[i] /= light[0][i] * light[0][i] + light[1][i] * light[1][i] + light[2][i] * light[2][i] + kFloor;
    return fitting::dot(errors, members);
}

/// Each texel takes the colour that is nearest along the chord between the endpoints.
BlockValues selectAlongChord(const Planes& light, const Planes& palette) {
    const Point chord = chordOf(palette);
    const Lanes positions = projected(light, chord);
    const Lanes stops = projected(palette, chord);
    std::array<int, kTexelsPerBlock> bordersPassed{};
    for (unsigned selector = 0; selector < kLastSelector; ++selector) {
        const float border = (stops[selector] + stops[selector + 1]) / 2;
        for (unsigned i = 0; i < kTexelsPerBlock; ++i)
            bordersPassed[i] += positions[i] > border ? 1 : 0;
    }
    BlockValues selectors;
    std::ranges::transform(bordersPassed, selectors.begin(), [](int count) { return static_cast<uint8_t>(count); });
    return selectors;
}

uint8_t nearestSelector(const Planes& light, unsigned texel, const Planes& palette, unsigned first, unsigned last) {
    unsigned nearest = first;
    float least = squaredDistance(light, texel, palette, first);
    for (unsigned selector = first + 1; selector <= last; ++selector) {
        const float distance = squaredDistance(light, texel, palette, selector);
        nearest = distance < least ? selector : nearest;
        least = std::min(least, distance);
    }
    return static_cast<uint8_t>(nearest);
}

/// Each texel's place on the chord is turned into a code, and the selectors are taken as evenly spaced in those.
BlockValues selectEvenly(const Planes& light, const Planes& palette) {
    Point direction = chordOf(palette);
    const float length = std::sqrt(dot(direction, direction));
    if (length == 0)
        return {};
    for (float& value : direction)
        value /= length;
    const Lanes stops = projected(palette, direction);
    if (stops.back() >= kLargestHalf)
        return selectAlongChord(light, palette);
    const int first = codeOfLight(stops.front());
    const int span = codeOfLight(stops.back()) - first;
    if (span <= 0)
        return {};

    // The weights of the selectors are 64 / 15 apart but rounded, and this line through them is Basis Universal's.
    constexpr float kSteps = 14.93333F;
    constexpr float kOffset = 0.53333F;
    const float stepsPerCode = kSteps / static_cast<float>(span);
    const Lanes positions = projected(light, direction);
    BlockValues selectors;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i) {
        const float steps = static_cast<float>(codeOfLight(positions[i]) - first) * stepsPerCode + kOffset;
        selectors[i] = static_cast<uint8_t>(std::clamp(static_cast<int>(steps), 0, int{kLastSelector}));
    }
    return selectors;
}

Block fitBoundingBox(const Texels& texels) {
    // The endpoints lie half a selector's step inside the box.
    constexpr int kInsets = 32;
    Line line;
    for (unsigned c = 0; c < 3; ++c) {
        float least = texels.codes[c][0];
        float most = least;
        for (const float code : texels.codes[c]) {
            least = std::min(least, code);
            most = std::max(most, code);
        }
        const auto range = static_cast<int>(most - least);
        line[0][c] = static_cast<int>(least) + range / kInsets;
        line[1][c] = static_cast<int>(least) + range * (kInsets - 1) / kInsets;
    }
    Block block = inMode({.lines = {line}}, *findMode(kOneSubsetMode));
    block.selectors = selectEvenly(texels.light, lightOf(paletteOf(block.lines[0], block.mode->endpointBits, 1)));
    return block;
}

/// A line that is straight in codes curves in light. With `isChecked`, the selectors on either side are tried for that.
Candidate tryLine(const Texels& texels, const Line& line, bool isChecked) {
    Block block = inMode({.lines = {line}}, *findMode(kOneSubsetMode));
    const Planes palette = lightOf(paletteOf(block.lines[0], block.mode->endpointBits, 1));
    block.selectors = selectAlongChord(texels.light, palette);
    for (unsigned texel = 0; isChecked && texel < kTexelsPerBlock; ++texel) {
        const unsigned guess = block.selectors[texel];
        block.selectors[texel] =
            nearestSelector(texels.light, texel, palette, std::max(guess, 1U) - 1, std::min(guess + 1, kLastSelector));
    }
    return {.block = block, .error = relativeError(texels.light, membersOf(1, 0, 0), palette, block.selectors)};
}

Candidate fitOneSubset(const Texels& texels, const Lanes& positions, bool isChecked) {
    const Lanes& all = membersOf(1, 0, 0);
    Candidate best = tryLine(texels, outermost(texels.codes, all, positions), isChecked);
    for (unsigned round = 0; round < kRounds; ++round) {
        const Line line = solveLine(texels.codes, {all, all, all}, best.block.selectors, 1);
        if (quantised(line, best.block.mode->endpointBits) == best.block.lines[0])
            break;
        const Candidate next = tryLine(texels, line, isChecked);
        if (next.error >= best.error)
            break;
        best = next;
    }
    return best;
}

/// The partition that best parts the texels above a position on the axis from those below.
unsigned partitionAbout(const Lanes& positions, float middle) {
    Lanes sides;
    for (unsigned i = 0; i < kTexelsPerBlock; ++i)
        sides[i] = positions[i] > middle ? 1 : -1;
    unsigned best = 0;
    float mostAgreement = -1;
    for (unsigned partition = 0; partition < kPartitions; ++partition) {
        const float agreement =
            std::abs(fitting::dot(sides, membersOf(2, partition, 1)) - fitting::dot(sides, membersOf(2, partition, 0)));
        best = agreement > mostAgreement ? partition : best;
        mostAgreement = std::max(mostAgreement, agreement);
    }
    return best;
}

/// Gives each texel of one of two subsets the nearest colour of its line, and returns their error.
float selectInSubset(const Texels& texels, const Lanes& members, const Line& line, unsigned endpointBits,
                     BlockValues& selectors) {
    const Planes palette = lightOf(paletteOf(line, endpointBits, 2));
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        if (members[texel] != 0)
            selectors[texel] = nearestSelector(texels.light, texel, palette, 0, kLastSelector / 2);
    }
    return relativeError(texels.light, members, palette, selectors);
}

/// Whether the mode holds the endpoints whichever of the first two comes first, and with no difference at its least.
bool fitsEitherWay(const Block& block) {
    for (const Color& base : block.lines[0]) {
        for (unsigned endpoint = 0; endpoint < 4; ++endpoint) {
            for (unsigned c = 0; c < 3; ++c) {
                const int difference = block.lines[endpoint / 2][endpoint % 2][c] - base[c];
                if (std::abs(difference) >= 1 << (block.mode->laterBits[c] - 1))
                    return false;
            }
        }
    }
    return true;
}

Candidate fitTwoSubsets(const Texels& texels, const Point& centre, const Point& axis, const Lanes& positions) {
    Sketch sketch{.subsets = 2, .partition = partitionAbout(positions, dot(centre, axis))};
    for (unsigned subset = 0; subset < 2; ++subset) {
        // The spread is about the centre of the whole block, so each line leans towards the other subset.
        const Lanes& members = membersOf(2, sketch.partition, subset);
        const Spread spread = spreadOf(texels.codes, members, centre);
        const Point ownAxis = spread.turned(spread.diagonal());
        const Line line = outermost(texels.codes, members, projected(texels.codes, ownAxis));
        selectInSubset(texels, members, quantised(line, kWideBits), kWideBits, sketch.selectors);
        sketch.lines[subset] = solveLine(texels.codes, {members, members, members}, sketch.selectors, 2);
    }

    Candidate candidate;
    Block& block = candidate.block;
    for (const unsigned mode : kTwoSubsetModes) {
        block = inMode(sketch, *findMode(mode));
        if (fitsEitherWay(block))
            break;
    }
    for (unsigned subset = 0; subset < 2; ++subset) {
        candidate.error += selectInSubset(texels, membersOf(2, sketch.partition, subset), block.lines[subset],
                                          block.mode->endpointBits, block.selectors);
    }
    return candidate;
}

Block fitAsTranscoder(const Texels& texels, bool isHighQuality) {
    const Lanes& all = membersOf(1, 0, 0);
    const Point centre = centreOf(texels.codes, all);
    const Spread spread = spreadOf(texels.codes, all, centre);
    const float deviation = std::sqrt(std::ranges::max(spread.diagonal()) / kTexelsPerBlock);
    if (deviation < kSmoothDeviation)
        return fitBoundingBox(texels);

    const Point roughAxis = spread.turned(spread.diagonal());
    const bool isBent = spread.along(roughAxis) < kStraightShare * spread.total();
    const Point axis = spread.turned(roughAxis);
    const Lanes positions = projected(texels.codes, axis);
    const Candidate one = fitOneSubset(texels, positions, isBent && deviation > kDeviationForChecking);
    if (!isHighQuality || !isBent || deviation <= kDeviationForTwoSubsets)
        return one.block;
    const Candidate two = fitTwoSubsets(texels, centre, axis, positions);
    return two.error < one.error ? two.block : one.block;
}

} // namespace
} // namespace texscope::bc6h

namespace texscope::fitting {

Bits128 modelBc6h(const FloatBlockTexels& texels, bool isHighQuality) {
    const bc6h::Planes codes = bc6h::codesOf(texels);
    if (bc6h::isSolid(codes))
        return bc6h::packSolid(bc6h::colorAt(codes, 0));
    return bc6h::pack(bc6h::fitAsTranscoder({.codes = codes, .light = bc6h::lightOf(codes)}, isHighQuality));
}

} // namespace texscope::fitting
