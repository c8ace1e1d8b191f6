// The parts that `pack` makes a logical block of, for a decoder that can prepare some of them in advance.
#pragma once

#include "blocks/astc/logical_block.h"

namespace texscope::astc {

/// Where the seed lies in a block with several partitions.
inline constexpr unsigned kSeedStart = kBlockModeBits + 2;

[[nodiscard]] constexpr unsigned endpointStartOf(unsigned partitions) {
    return partitions == 1 ? 17 : 29;
}

/// The bits that a group of five trits or three quints shares, by its digits as one number with the first digit
/// lowest. Of several codes for the same digits this is the lowest. Digits in excess of the group's are ignored.
using GroupCodes = std::array<uint8_t, 256>;
[[nodiscard]] const GroupCodes& groupCodesOf(unsigned radix);

/// How many values are packed at once. A range without digits has no groups, so any number would do there.
[[nodiscard]] constexpr unsigned valuesPerStep(Range range) {
    return range.radix == 1 ? 4 : range.digitsPerGroup();
}

/// One step of an integer sequence. `plain` has the plain bits of its values side by side, and each value is followed
/// by its part of the group's `code`.
template <RangeIndex Index>
[[nodiscard]] constexpr uint64_t interleave(uint32_t plain, uint32_t code) {
    constexpr Range kRange = kRanges[Index];
    if constexpr (kRange.radix == 1 || kRange.bits == 0)
        return plain | code;
    uint64_t group = 0;
    for (unsigned i = 0; i < kRange.digitsPerGroup(); ++i) {
        const uint32_t part = bitsOf(code, kRange.digitBits(i), kRange.digitBits(i + 1) - kRange.digitBits(i));
        group |= uint64_t{bitsOf(plain, i * kRange.bits, kRange.bits) | part << kRange.bits} << kRange.sequenceBits(i);
    }
    return group;
}

/// `packSequence` for one range, where every shift within a group is a constant.
template <RangeIndex Index, size_t Count>
[[nodiscard]] Bits128 packSequenceIn(std::span<const uint8_t, Count> values, unsigned first) {
    constexpr Range kRange = kRanges[Index];
    constexpr unsigned kStep = valuesPerStep(kRange);
    const uint8_t* codes = kRange.radix == 1 ? nullptr : groupCodesOf(kRange.radix).data();
    Bits128 bits;
    const auto packStep = [&](size_t start, size_t count) {
        uint32_t plain = 0;
        uint32_t digits = 0;
        for (unsigned i = kStep; i-- > 0;) {
            const uint32_t value = i < count ? values[start + i] : 0;
            plain = plain << kRange.bits | bitsOf(value, 0, kRange.bits);
            digits = digits * kRange.radix + (value >> kRange.bits);
        }
        bits.place(first, interleave<Index>(plain, kRange.radix == 1 ? 0 : codes[digits]));
        first += kRange.sequenceBits(kStep);
    };
    size_t start = 0;
    for (; start + kStep <= values.size(); start += kStep)
        packStep(start, kStep);
    if (start < values.size())
        packStep(start, values.size() - start);
    return bits;
}

/// An integer sequence from bit `first` up. It must end within the block.
[[nodiscard]] Bits128 packSequence(RangeIndex range, Bytes values, unsigned first);

/// Everything but the endpoints and the weights.
[[nodiscard]] Bits128 packLayout(const LogicalBlock& block);

/// `weights` is a sequence from bit 0 up, which a block holds from its top bit down.
[[nodiscard]] constexpr Bits128 joinParts(Bits128 layout, Bits128 endpoints, Bits128 weights) {
    const Bits128 turned = weights.reversed();
    return {layout.low | endpoints.low | turned.low, layout.high | endpoints.high | turned.high};
}

} // namespace texscope::astc
