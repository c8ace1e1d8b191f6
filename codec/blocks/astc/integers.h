#pragma once

#include "blocks/block_bits.h"

#include <array>

/// ASTC's integer sequences (section "Integer Sequence Encoding"), and how their values widen.
///
/// A range need not be a power of two. Each value then has a trit or a quint above its plain bits. The digits of five
/// trits, or of three quints, are coded together, and the bits of that code are spread between the values' plain bits.
namespace texscope::astc {

/// A value is a digit of base `radix` (1, 3 or 5) above `bits` plain bits.
struct Range {
    uint8_t radix;
    uint8_t bits;

    [[nodiscard]] constexpr unsigned levels() const { return unsigned{radix} << bits; }
    /// Five trits share eight bits, and three quints share seven.
    [[nodiscard]] constexpr unsigned digitsPerGroup() const { return radix == 3 ? 5 : radix == 5 ? 3 : 1; }
    [[nodiscard]] constexpr unsigned digitBits(unsigned count) const {
        return radix == 3 ? (count * 8 + 4) / 5 : radix == 5 ? (count * 7 + 2) / 3 : 0;
    }
    [[nodiscard]] constexpr unsigned sequenceBits(unsigned count) const { return count * bits + digitBits(count); }
    /// The digits of a group of values as one number, the first digit lowest.
    [[nodiscard]] constexpr uint32_t digitsAsNumber(Bytes group) const {
        uint32_t number = 0;
        for (size_t i = group.size(); i-- > 0;)
            number = number * radix + (uint32_t{group[i]} >> bits);
        return number;
    }
};

/// Every range, from 2 levels to 256.
inline constexpr std::array<Range, 21> kRanges = {{{1, 1}, {3, 0}, {1, 2}, {5, 0}, {3, 1}, {1, 3}, {5, 1},
                                                   {3, 2}, {1, 4}, {5, 2}, {3, 3}, {1, 5}, {5, 3}, {3, 4},
                                                   {1, 6}, {5, 4}, {3, 5}, {1, 7}, {5, 5}, {3, 6}, {1, 8}}};

/// An index of `kRanges`.
using RangeIndex = uint8_t;

[[nodiscard]] constexpr RangeIndex rangeWithLevels(unsigned levels) {
    RangeIndex index = 0;
    while (kRanges[index].levels() < levels)
        ++index;
    return index;
}

/// The 8-bit endpoint of each stored value, for ranges of six levels or more.
[[nodiscard]] const std::array<uint8_t, 256>& endpointValues(RangeIndex range);
/// The weight, out of 64, of each stored value, for ranges of up to 32 levels.
[[nodiscard]] const std::array<uint8_t, 32>& weightValues(RangeIndex range);

void readSequence(BlockReader& reader, Range range, MutableBytes values);
void writeSequence(BlockWriter& writer, Range range, Bytes values);

} // namespace texscope::astc
