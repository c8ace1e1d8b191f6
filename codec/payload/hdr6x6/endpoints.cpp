// Arithmetic on the stored values of HDR endpoints.
//
// A stored value widens to a number from 0 to 255. Where a range has trits or quints, stored values are not in the
// order of their numbers, and a value's place in that order is its rank. In ASTC's HDR modes the top bits of some
// numbers are not part of a colour, but say how the others are to be read. Rounding to another range must keep those.

#include "payload/hdr6x6/endpoints.h"

#include "payload/hdr6x6/modes.h"

#include <algorithm>
#include <optional>

namespace texscope::hdr6x6 {
namespace {

constexpr unsigned kNumbers = 256;
constexpr astc::RangeIndex kCoarsestRange = astc::rangeWithLevels(24);

/// How many top bits of a number must survive.
enum Kept : uint8_t { kNoBits, kTwoBits, kThreeBits, kKeptChoices };
constexpr std::array<unsigned, kKeptChoices> kKeptMasks = {0x00, 0xC0, 0xE0};

struct RangeTables {
    using Table = std::array<uint8_t, kNumbers>;

    Table numberOf{};
    Table rankOf{};
    Table withRank{};
    std::array<Table, kKeptChoices> nearest{}; ///< The stored value for each number.
};

/// The nearer of the stored values on either side of a number. At least one of them has its top three bits.
uint8_t nearerOf(const RangeTables& tables, unsigned number, uint8_t below, uint8_t above, unsigned keptMask) {
    const auto distanceOf = [&](uint8_t value) {
        const unsigned its = tables.numberOf[value];
        return ((its ^ number) & keptMask) != 0 ? kNumbers : std::max(its, number) - std::min(its, number);
    };
    if (distanceOf(below) == distanceOf(above))
        return std::min(below, above);
    return distanceOf(below) < distanceOf(above) ? below : above;
}

RangeTables tablesFor(astc::RangeIndex range) {
    RangeTables tables{.numberOf = astc::endpointValues(range)};
    const unsigned levels = astc::kRanges[range].levels();
    std::array<std::optional<uint8_t>, kNumbers> withNumber{};
    for (unsigned value = 0; value < levels; ++value)
        withNumber[tables.numberOf[value]] = static_cast<uint8_t>(value);
    unsigned ranked = 0;
    for (const std::optional<uint8_t> value : withNumber) {
        if (value) {
            tables.rankOf[*value] = static_cast<uint8_t>(ranked);
            tables.withRank[ranked++] = *value;
        }
    }
    for (unsigned rank = 0; rank + 1 < levels; ++rank) {
        const uint8_t below = tables.withRank[rank];
        const uint8_t above = tables.withRank[rank + 1];
        for (unsigned number = tables.numberOf[below]; number <= tables.numberOf[above]; ++number) {
            for (unsigned kept = 0; kept < kKeptChoices; ++kept)
                tables.nearest[kept][number] = nearerOf(tables, number, below, above, kKeptMasks[kept]);
        }
    }
    return tables;
}

const RangeTables& tablesOf(astc::RangeIndex range) {
    static const auto kTables = [] {
        std::array<RangeTables, astc::kRanges.size() - kCoarsestRange> all;
        for (size_t i = 0; i < all.size(); ++i)
            all[i] = tablesFor(static_cast<astc::RangeIndex>(kCoarsestRange + i));
        return all;
    }();
    return kTables[range - kCoarsestRange];
}

} // namespace

Endpoints requantise(const Endpoints& values, unsigned endpointMode, astc::RangeIndex from, astc::RangeIndex to) {
    static constexpr std::array kKeptWithScale = {kTwoBits, kThreeBits, kThreeBits, kThreeBits};
    static constexpr std::array kKeptWithOffsets = {kNoBits, kTwoBits, kTwoBits, kTwoBits, kThreeBits, kThreeBits};
    static constexpr std::array kKeptWhenDirect = {kNoBits, kNoBits, kNoBits, kNoBits, kNoBits, kNoBits};
    const RangeTables::Table& numberOf = tablesOf(from).numberOf;
    const auto& nearest = tablesOf(to).nearest;

    Endpoints result{};
    const auto convert = [&](const auto& kept) {
        for (size_t i = 0; i < kept.size(); ++i)
            result[i] = nearest[kept[i]][numberOf[values[i]]];
    };
    if (endpointMode == kHdrRgbScale) {
        convert(kKeptWithScale);
    } else {
        // With both of these top bits set, the six numbers are two plain colours.
        const bool isDirect = (numberOf[values[4]] & numberOf[values[5]] & 0x80) != 0;
        convert(isDirect ? kKeptWhenDirect : kKeptWithOffsets);
    }
    return result;
}

bool addDeltas(Endpoints& values, unsigned endpointMode, astc::RangeIndex range, uint64_t deltas) {
    constexpr unsigned kNoChange = 1U << (kDeltaBits - 1);
    const RangeTables& tables = tablesOf(range);
    const unsigned levels = astc::kRanges[range].levels();
    for (unsigned i = 0; i < astc::valueCount(endpointMode); ++i) {
        // A rank below 0 wraps round, and so is too large as well.
        const unsigned rank = tables.rankOf[values[i]] + bitsOf(deltas, i * kDeltaBits, kDeltaBits) - kNoChange;
        if (rank >= levels)
            return false;
        values[i] = tables.withRank[rank];
    }
    return true;
}

} // namespace texscope::hdr6x6
