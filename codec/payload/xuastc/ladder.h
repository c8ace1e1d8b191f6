#pragma once

#include "blocks/astc/integers.h"

namespace texscope::xuastc {

using astc::RangeIndex;

inline constexpr RangeIndex kFirstEndpointRange = astc::rangeWithLevels(6);
inline constexpr RangeIndex kByteRange = astc::rangeWithLevels(256);
inline constexpr size_t kWeightRanges = astc::rangeWithLevels(32) + 1;

/// The values of one of ASTC's ranges in order of size (section "Ranges and ranks"). XUASTC codes differences between
/// ranks, since neighbours among the stored values can be far apart.
struct Ladder {
    uint32_t levels = 0;
    uint32_t reciprocal = 0;
    const uint8_t* valueOfStored = nullptr;
    const uint8_t* valueOfRank = nullptr;
    const uint8_t* storedOfRank = nullptr;
    /// By any number up to the largest value: the rank of the nearest value, and that value as ASTC stores it.
    const uint8_t* nearestRank = nullptr;
    const uint8_t* nearestStored = nullptr;

    static constexpr unsigned kReciprocalBits = 20;

    [[nodiscard]] uint8_t nearest(unsigned number) const { return valueOfRank[nearestRank[number]]; }
    /// `number` modulo `levels`, without a division. Their product must be below 2²⁰.
    [[nodiscard]] uint32_t wrap(uint32_t number) const {
        return number - levels * static_cast<uint32_t>(uint64_t{number} * reciprocal >> kReciprocalBits);
    }
};

/// Both are by `RangeIndex`. Endpoints have no ladder below `kFirstEndpointRange`.
struct Ladders {
    std::array<Ladder, astc::kRanges.size()> endpoints;
    std::array<Ladder, kWeightRanges> weights;
};

[[nodiscard]] const Ladders& ladders();

} // namespace texscope::xuastc
