// The stream's sequences of values. They have ASTC's ranges and take as many bits as ASTC's integer sequences, but in
// another order: first the trits or quints of each group as a plain number, and then the plain bits of every value.
#pragma once

#include "blocks/astc/packing.h"
#include "payload/hdr6x6/format.h"

namespace texscope::hdr6x6 {

/// Some consecutive values, the first lowest.
struct SequenceStep {
    uint32_t plain = 0;
    uint32_t digits = 0; ///< It may be too large for its group. The excess means nothing.
};

/// `Taken` values from the one at `start`, which begins a step, of a sequence of `Count` values at `position`.
template <astc::RangeIndex Index, unsigned Count, unsigned Taken>
[[nodiscard]] inline SequenceStep stepOf(const StreamBits& bits, uint64_t position, unsigned start) {
    constexpr astc::Range kRange = astc::kRanges[Index];
    SequenceStep step;
    if constexpr (kRange.bits > 0)
        step.plain =
            bits.field(position + kRange.digitBits(Count) + uint64_t{start} * kRange.bits, Taken * kRange.bits);
    if constexpr (kRange.radix > 1)
        step.digits = bits.field(position + kRange.digitBits(start), kRange.digitBits(Taken));
    return step;
}

template <astc::RangeIndex Index, unsigned Count>
[[nodiscard]] Endpoints readEndpoints(const StreamBits& bits, uint64_t position) {
    constexpr astc::Range kRange = astc::kRanges[Index];
    constexpr unsigned kStep = astc::valuesPerStep(kRange);
    constexpr unsigned kRest = Count % kStep;
    Endpoints values{};
    const auto split = [&](SequenceStep step, unsigned start, unsigned count) {
        for (unsigned i = 0; i < count; ++i) {
            const uint32_t plain = bitsOf(step.plain, i * kRange.bits, kRange.bits);
            values[start + i] = static_cast<uint8_t>(step.digits % kRange.radix << kRange.bits | plain);
            step.digits /= kRange.radix;
        }
    };
    for (unsigned start = 0; start + kStep <= Count; start += kStep)
        split(stepOf<Index, Count, kStep>(bits, position, start), start, kStep);
    if constexpr (kRest > 0)
        split(stepOf<Index, Count, kRest>(bits, position, Count - kRest), Count - kRest, kRest);
    return values;
}

[[nodiscard]] constexpr uint32_t powerOf(uint32_t base, unsigned exponent) {
    return exponent == 0 ? 1 : base * powerOf(base, exponent - 1);
}

/// The same values as an integer sequence of ASTC. The groups of the two agree, so no value is taken apart.
template <astc::RangeIndex Index, unsigned Count>
[[nodiscard]] Bits128 asIntegerSequence(const StreamBits& bits, uint64_t position) {
    constexpr astc::Range kRange = astc::kRanges[Index];
    if constexpr (kRange.radix == 1) {
        Bits128 sequence{.low = bits.from(position)};
        sequence.place(StreamBits::kWindow, bits.from(position + StreamBits::kWindow));
        return sequence.lowest(kRange.sequenceBits(Count));
    } else {
        constexpr unsigned kStep = kRange.digitsPerGroup();
        constexpr unsigned kRest = Count % kStep;
        const astc::GroupCodes& codes = astc::groupCodesOf(kRange.radix);
        Bits128 sequence;
        for (unsigned start = 0; start + kStep <= Count; start += kStep) {
            const SequenceStep step = stepOf<Index, Count, kStep>(bits, position, start);
            sequence.place(kRange.sequenceBits(start), astc::interleave<Index>(step.plain, codes[step.digits]));
        }
        if constexpr (kRest > 0) {
            constexpr uint32_t kShortGroups = powerOf(kRange.radix, kRest);
            const SequenceStep step = stepOf<Index, Count, kRest>(bits, position, Count - kRest);
            sequence.place(kRange.sequenceBits(Count - kRest),
                           astc::interleave<Index>(step.plain, codes[step.digits % kShortGroups]));
        }
        return sequence;
    }
}

} // namespace texscope::hdr6x6
