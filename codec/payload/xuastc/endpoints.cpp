// Converts a subset's endpoints to another endpoint mode and range (section "Predicting endpoints").
//
// The modes fall into four families, each with and without alpha: luminance, scale, direct and offset. Within a family
// the values keep their meaning and are only requantised. Between families they are decoded to two colours, encoded
// again with eight bits a value, and then requantised.
//
// ASTC has no bit for blue contraction: it follows from the order of the two colours. Rounding can change that order,
// and with it the colours by much, so most of the work here is to restore it.

#include "payload/xuastc/endpoints.h"

#include "blocks/astc/unpacked.h"

#include <algorithm>

namespace texscope::xuastc {
namespace {

using Colors = std::array<Rgba, 2>;

enum class Family : uint8_t { Luminance, Scale, Direct, Offset };

constexpr int kLeastOffset = -32;
constexpr int kGreatestOffset = 31;
/// In an offset's value, the top bit belongs to the base and the next is the sign.
constexpr unsigned kBaseBit = 0x80;
constexpr unsigned kBaseAndSign = 0xC0;

constexpr Family familyOf(unsigned mode) {
    if (canContract(mode))
        return isOffsetMode(mode) ? Family::Offset : Family::Direct;
    return mode <= astc::kLuminanceAlpha ? Family::Luminance : Family::Scale;
}

constexpr uint8_t byteOf(int value) {
    return static_cast<uint8_t>(value);
}

constexpr int brightnessOf(const Rgba& color) {
    return color[kRed] + color[kGreen] + color[kBlue];
}

constexpr uint8_t offsetValue(unsigned base, int offset) {
    return static_cast<uint8_t>((base & kBaseBit) | (static_cast<unsigned>(offset) & 63) << 1);
}

void exchangePairs(SubsetValues& v) {
    for (size_t i = 0; i < v.size(); i += 2)
        std::swap(v[i], v[i + 1]);
}

/// Makes direct values contracted, or not.
void correct(SubsetValues& v, const Ladder& ladder, bool contracted) {
    if (isContracted(astc::kRgb, v) == contracted)
        return;
    if (v[0] + v[2] + v[4] != v[1] + v[3] + v[5]) {
        exchangePairs(v);
        return;
    }
    for (const unsigned i : {1, 3, 5}) {
        if (v[i] != 0) {
            v[i] = ladder.valueOfRank[ladder.nearestRank[v[i]] - 1];
            return;
        }
    }
    v[0] = ladder.valueOfRank[1];
}

/// Every range has a value in each quarter, so if the nearest lies in another, its neighbour is the one.
uint8_t nearestWithSameTopBits(const Ladder& ladder, unsigned number) {
    const unsigned rank = ladder.nearestRank[number];
    const unsigned found = ladder.valueOfRank[rank] & kBaseAndSign;
    const unsigned wanted = number & kBaseAndSign;
    return ladder.valueOfRank[rank + (found < wanted ? 1 : 0) - (found > wanted ? 1 : 0)];
}

/// Moves an offset to the range's next one in a direction. False if there is none.
bool nudge(uint8_t& value, const Ladder& ladder, int direction) {
    for (int offset = offsetIn(value) + direction; offset >= kLeastOffset && offset <= kGreatestOffset;
         offset += direction) {
        // The lowest bit is not part of the offset, so two numbers have it.
        const uint8_t even = offsetValue(value, offset);
        const uint8_t odd = even | 1;
        const bool hasEven = ladder.nearest(even) == even;
        const bool hasOdd = ladder.nearest(odd) == odd;
        if (hasEven || hasOdd) {
            value = hasEven && (!hasOdd || ladder.nearestStored[even] < ladder.nearestStored[odd]) ? even : odd;
            return true;
        }
    }
    return false;
}

SubsetValues requantiseOffsets(const SubsetValues& values, const Ladder& ladder) {
    constexpr unsigned kMostNudges = 5;
    SubsetValues v;
    for (size_t i = 0; i < v.size(); i += 2) {
        v[i] = ladder.nearest(values[i]);
        v[i + 1] = nearestWithSameTopBits(ladder, values[i + 1]);
    }
    const bool contracted = isContracted(astc::kRgbOffset, values);
    for (unsigned round = 0; round < kMostNudges && isContracted(astc::kRgbOffset, v) != contracted; ++round) {
        for (unsigned attempt = 0; attempt < 3; ++attempt) {
            const unsigned channel = (kBlue + round + attempt) % 3;
            if (nudge(v[2 * channel + 1], ladder, contracted ? -1 : 1))
                break;
        }
    }
    return v;
}

SubsetValues requantise(Family family, const SubsetValues& values, const Ladder& ladder) {
    if (family == Family::Offset)
        return requantiseOffsets(values, ladder);
    SubsetValues v;
    for (size_t i = 0; i < v.size(); ++i)
        v[i] = ladder.nearest(values[i]);
    if (family == Family::Direct)
        correct(v, ladder, isContracted(astc::kRgb, values));
    return v;
}

SubsetValues asLuminance(const Colors& colors) {
    SubsetValues v = {byteOf((brightnessOf(colors[0]) + 1) / 3), byteOf((brightnessOf(colors[1]) + 1) / 3),
                      colors[0][kAlpha], colors[1][kAlpha]};
    if (v[0] > v[1])
        exchangePairs(v);
    return v;
}

/// The darker colour becomes its projection on the brighter, in 1024ths and then in 256ths.
SubsetValues asScale(const Colors& colors) {
    constexpr int kWhole = 1024;
    constexpr int kGreatestScale = 1020;
    const bool isReversed = brightnessOf(colors[0]) > brightnessOf(colors[1]);
    const Rgba& dark = colors[isReversed ? 1 : 0];
    const Rgba& bright = colors[isReversed ? 0 : 1];
    const auto dot = [](const Rgba& a, const Rgba& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; };
    const int length = dot(bright, bright);
    const int scale = length == 0 ? kGreatestScale : std::min(kWhole * dot(dark, bright) / length, kGreatestScale);
    return {bright[kRed],
            bright[kGreen],
            bright[kBlue],
            byteOf((scale + 2) / 4),
            std::min(dark[kAlpha], bright[kAlpha]),
            std::max(dark[kAlpha], bright[kAlpha])};
}

/// The colours that blue contraction turns into these, where blue is stored in the ladder's range.
Colors expanded(const Colors& colors, const Ladder& ladder) {
    const auto expand = [&](const Rgba& color) -> Rgba {
        const int blue = ladder.nearest(color[kBlue]);
        return {clampToByte(2 * color[kRed] - blue), clampToByte(2 * color[kGreen] - blue), color[kBlue],
                color[kAlpha]};
    };
    return {expand(colors[1]), expand(colors[0])};
}

SubsetValues asDirect(const Colors& colors, const Ladder& bytes, bool contracted) {
    SubsetValues v;
    for (size_t i = 0; i < v.size(); ++i)
        v[i] = colors[i % 2][i / 2];
    correct(v, bytes, contracted);
    return v;
}

SubsetValues asOffsets(Colors colors, bool contracted) {
    constexpr unsigned kMostRounds = 4;
    std::array<int, 4> offsets{};
    for (unsigned round = 0; round < kMostRounds; ++round) {
        // Lopsided limits can give both orders a negative sum, so the later rounds have even ones.
        const int least = round < 2 ? kLeastOffset : -kGreatestOffset;
        for (unsigned c = 0; c < offsets.size(); ++c)
            offsets[c] = std::clamp(colors[1][c] - colors[0][c], least, kGreatestOffset);
        const int sum = offsets[kRed] + offsets[kGreen] + offsets[kBlue];
        if ((sum < 0) == contracted)
            break;
        if (sum == 0) {
            --offsets[offsets[kBlue] == kLeastOffset ? kRed : kBlue];
            break;
        }
        std::swap(colors[0], colors[1]);
    }
    SubsetValues v;
    for (size_t c = 0; c < offsets.size(); ++c) {
        v[2 * c] = byteOf(colors[0][c] * 2);
        v[2 * c + 1] = offsetValue(colors[0][c], offsets[c]);
    }
    return v;
}

SubsetValues encodeIn(Family family, const Colors& colors, const Ladder& ladder, bool contracted) {
    const Ladder& bytes = ladders().endpoints[kByteRange];
    switch (family) {
    case Family::Luminance:
        return asLuminance(colors);
    case Family::Scale:
        return asScale(colors);
    case Family::Direct:
        return asDirect(contracted ? expanded(colors, ladder) : colors, bytes, contracted);
    default:
        return asOffsets(contracted ? expanded(colors, bytes) : colors, contracted);
    }
}

} // namespace

std::array<Rgba, 2> colorsOf(unsigned mode, const SubsetValues& values) {
    std::array<int, 8> v;
    std::ranges::copy(values, v.begin());
    return astc::decodeEndpoints(mode, v);
}

SubsetValues predictEndpoints(EndpointFormat from, const SubsetValues& values, EndpointFormat to,
                              bool contractionFlag) {
    const Ladder& ladder = ladders().endpoints[to.range];
    const Family family = familyOf(to.mode);
    if (family != familyOf(from.mode)) {
        const SubsetValues encoded = encodeIn(family, colorsOf(from.mode, values), ladder, contractionFlag);
        return to.range == kByteRange ? encoded : requantise(family, encoded, ladder);
    }
    SubsetValues v = to.range == from.range || to.range == kByteRange ? values : requantise(family, values, ladder);
    if (to.mode > from.mode) {
        // An opaque alpha. As an offset, that is the base's top bit and nothing else.
        const unsigned alpha = astc::valueCount(from.mode);
        v[alpha] = 255;
        v[alpha + 1] = family == Family::Offset ? ladder.nearest(kBaseBit) : 255;
    }
    return v;
}

} // namespace texscope::xuastc
