#pragma once

#include "blocks/astc/layout.h"
#include "payload/xuastc/ladder.h"

namespace texscope::xuastc {

/// The endpoint values of one subset, from 0 to 255 and not as ASTC stores them. Those past its mode's are ignored.
using SubsetValues = std::array<uint8_t, 8>;

struct EndpointFormat {
    uint8_t mode = 0;
    RangeIndex range = 0;

    bool operator==(const EndpointFormat&) const = default;
};

/// True for the direct and the offset modes.
[[nodiscard]] constexpr bool canContract(unsigned mode) {
    return (mode & 0b1010) == 0b1000;
}

[[nodiscard]] constexpr bool isOffsetMode(unsigned mode) {
    return mode % 2 != 0;
}

/// The signed number in bits 6 to 1.
[[nodiscard]] constexpr int offsetIn(unsigned value) {
    return static_cast<int>(value >> 1 & 31) - static_cast<int>(value >> 1 & 32);
}

/// Whether ASTC decodes these values with blue contraction.
[[nodiscard]] constexpr bool isContracted(unsigned mode, const SubsetValues& v) {
    if (!canContract(mode))
        return false;
    if (isOffsetMode(mode))
        return offsetIn(v[1]) + offsetIn(v[3]) + offsetIn(v[5]) < 0;
    return v[1] + v[3] + v[5] < v[0] + v[2] + v[4];
}

/// The two colours that ASTC decodes.
[[nodiscard]] std::array<Rgba, 2> colorsOf(unsigned mode, const SubsetValues& values);

/// An earlier subset in another format, which the differences of a new subset are added to.
[[nodiscard]] SubsetValues predictEndpoints(EndpointFormat from, const SubsetValues& values, EndpointFormat to,
                                            bool contractionFlag);

} // namespace texscope::xuastc
