#include "blocks/astc/integers.h"

#include "core/image.h"

#include <algorithm>
#include <string_view>

namespace texscope::astc {
namespace {

/// How a range with digits widens: the specification's multiplier for the digit, and its pattern of the plain bits
/// ('b' is bit 1).
struct Widening {
    unsigned levels;
    unsigned multiplier;
    std::string_view pattern;
};

constexpr std::array<Widening, 11> kEndpointWidenings = {{{6, 204, "000000000"},
                                                          {10, 113, "000000000"},
                                                          {12, 93, "b000b0bb0"},
                                                          {20, 54, "b0000bb00"},
                                                          {24, 44, "cb000cbcb"},
                                                          {40, 26, "cb0000cbc"},
                                                          {48, 22, "dcb000dcb"},
                                                          {80, 13, "dcb0000dc"},
                                                          {96, 11, "edcb000ed"},
                                                          {160, 6, "edcb0000e"},
                                                          {192, 5, "fedcb000f"}}};

constexpr std::array<Widening, 5> kWeightWidenings = {
    {{6, 50, "0000000"}, {10, 28, "0000000"}, {12, 23, "b000b0b"}, {20, 13, "b0000b0"}, {24, 11, "cb000cb"}}};

/// Widens to one bit less than the patterns have.
constexpr uint8_t widenValue(std::span<const Widening> widenings, Range range, unsigned value) {
    const auto width = static_cast<unsigned>(widenings[0].pattern.size());
    if (range.radix == 1)
        return widen(value, range.bits, width - 1);
    for (const Widening& widening : widenings) {
        if (widening.levels != range.levels())
            continue;
        unsigned offset = 0;
        for (const char bit : widening.pattern)
            offset = offset << 1 | (bit == '0' ? 0 : value >> (bit - 'a') & 1);
        const unsigned mirror = (value & 1) != 0 ? (1U << width) - 1 : 0;
        const unsigned scaled = ((value >> range.bits) * widening.multiplier + offset) ^ mirror;
        return static_cast<uint8_t>((mirror & 1U << (width - 2)) | scaled >> 2);
    }
    return 0;
}

constexpr auto kEndpointValues = [] {
    std::array<std::array<uint8_t, 256>, kRanges.size()> tables{};
    for (size_t r = 0; r < tables.size(); ++r) {
        for (unsigned value = 0; value < kRanges[r].levels(); ++value)
            tables[r][value] = widenValue(kEndpointWidenings, kRanges[r], value);
    }
    return tables;
}();

constexpr auto kWeightValues = [] {
    std::array<std::array<uint8_t, 32>, rangeWithLevels(32) + 1> tables{};
    for (size_t r = 0; r < tables.size(); ++r) {
        const Range range = kRanges[r];
        for (unsigned value = 0; value < range.levels(); ++value) {
            const unsigned wide = widenValue(kWeightWidenings, range, value);
            tables[r][value] =
                static_cast<uint8_t>(range.bits == 0 ? value * 64 / (range.levels() - 1) : wide + (wide > 32 ? 1 : 0));
        }
    }
    return tables;
}();

using Digits = std::array<uint32_t, 5>;

constexpr Digits unpackTrits(uint32_t t) {
    const bool bothHigh = bitsOf(t, 2, 3) == 7;
    const uint32_t c = bothHigh ? bitsOf(t, 5, 3) << 2 | bitsOf(t, 0, 2) : bitsOf(t, 0, 5);
    const bool lastHigh = bitsOf(t, 5, 2) == 3;
    const uint32_t t3 = bothHigh ? 2 : lastHigh ? t >> 7 : bitsOf(t, 5, 2);
    const uint32_t t4 = bothHigh || lastHigh ? 2 : t >> 7;
    if (bitsOf(c, 0, 2) == 3)
        return {std::min(bitsOf(c, 2, 2), 2U), c >> 4, 2, t3, t4};
    if (bitsOf(c, 2, 2) == 3)
        return {bitsOf(c, 0, 2), 2, 2, t3, t4};
    return {bitsOf(c, 0, 2), bitsOf(c, 2, 2), c >> 4, t3, t4};
}

constexpr Digits unpackQuints(uint32_t q) {
    const bool marked = bitsOf(q, 1, 2) == 3;
    if (marked && bitsOf(q, 5, 2) == 0)
        return {4, 4, (q & 1) != 0 ? 4 : bitsOf(q, 3, 2)};
    const uint32_t c = marked ? (q & 0b11001) | bitsOf(~q, 5, 2) << 1 : bitsOf(q, 0, 5);
    const uint32_t q2 = marked ? 4 : bitsOf(q, 5, 2);
    return bitsOf(c, 0, 3) == 5 ? Digits{c >> 3, 4, q2} : Digits{bitsOf(c, 0, 3), c >> 3, q2};
}

/// A group's shared bits against its digits, in both directions.
struct GroupCode {
    std::array<std::array<uint8_t, 5>, 256> digits{};
    std::array<uint8_t, 243> shared{};  ///< By the digits as one number, the first digit lowest.
    std::array<uint8_t, 5> bitsAfter{}; ///< How many shared bits follow each value's plain bits.
};

constexpr GroupCode makeGroupCode(Range range, Digits (*unpack)(uint32_t)) {
    GroupCode code;
    for (unsigned i = 0; i < range.digitsPerGroup(); ++i)
        code.bitsAfter[i] = static_cast<uint8_t>(range.digitBits(i + 1) - range.digitBits(i));
    // Downwards, so that the lowest of equivalent patterns wins: a cut group then loses only zeros.
    for (uint32_t shared = 1U << range.digitBits(range.digitsPerGroup()); shared-- > 0;) {
        const Digits digits = unpack(shared);
        uint32_t number = 0;
        for (unsigned i = range.digitsPerGroup(); i-- > 0;) {
            code.digits[shared][i] = static_cast<uint8_t>(digits[i]);
            number = number * range.radix + digits[i];
        }
        code.shared[number] = static_cast<uint8_t>(shared);
    }
    // Three quints of 4 have four patterns, of which Basis Universal writes the highest.
    if (range.radix == 5)
        code.shared[124] = 31;
    return code;
}

constexpr GroupCode kTrits = makeGroupCode({3, 0}, unpackTrits);
constexpr GroupCode kQuints = makeGroupCode({5, 0}, unpackQuints);

} // namespace

const std::array<uint8_t, 256>& endpointValues(RangeIndex range) {
    return kEndpointValues[range];
}

const std::array<uint8_t, 32>& weightValues(RangeIndex range) {
    return kWeightValues[range];
}

void readSequence(BlockReader& reader, Range range, MutableBytes values) {
    if (range.radix == 1) {
        for (uint8_t& value : values)
            value = reader.readByte(range.bits);
        return;
    }
    const GroupCode& code = range.radix == 3 ? kTrits : kQuints;
    while (!values.empty()) {
        const size_t count = std::min<size_t>(values.size(), range.digitsPerGroup());
        uint32_t shared = 0;
        for (unsigned i = 0, filled = 0; i < count; filled += code.bitsAfter[i++]) {
            values[i] = reader.readByte(range.bits);
            shared |= reader.read(code.bitsAfter[i]) << filled;
        }
        for (unsigned i = 0; i < count; ++i)
            values[i] |= static_cast<uint8_t>(code.digits[shared][i] << range.bits);
        values = values.subspan(count);
    }
}

void writeSequence(BlockWriter& writer, Range range, Bytes values) {
    if (range.radix == 1) {
        for (const uint8_t value : values)
            writer.write(value, range.bits);
        return;
    }
    const GroupCode& code = range.radix == 3 ? kTrits : kQuints;
    while (!values.empty()) {
        const size_t count = std::min<size_t>(values.size(), range.digitsPerGroup());
        uint32_t number = 0;
        for (size_t i = count; i-- > 0;)
            number = number * range.radix + (uint32_t{values[i]} >> range.bits);
        uint32_t shared = code.shared[number];
        for (unsigned i = 0; i < count; shared >>= code.bitsAfter[i++]) {
            writer.write(bitsOf(values[i], 0, range.bits), range.bits);
            writer.write(bitsOf(shared, 0, code.bitsAfter[i]), code.bitsAfter[i]);
        }
        values = values.subspan(count);
    }
}

} // namespace texscope::astc
