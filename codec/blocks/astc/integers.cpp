#include "blocks/astc/integers.h"

#include "core/image.h"

#include <algorithm>
#include <string_view>

namespace texscope::astc {
namespace {

/// How a range with digits widens (sections "Endpoint Unquantization" and "Weight Unquantization"). The digit is
/// multiplied, and the plain bits are added in a pattern where 'b' is bit 1, 'c' bit 2 and so on. Bit 0 mirrors the
/// result, so stored values are not in order of size.
struct Widening {
    unsigned levels;
    unsigned multiplier;
    std::string_view pattern;
};

constexpr std::array<Widening, 11> kEndpointWidenings = {{
    {.levels = 6, .multiplier = 204, .pattern = "000000000"},
    {.levels = 10, .multiplier = 113, .pattern = "000000000"},
    {.levels = 12, .multiplier = 93, .pattern = "b000b0bb0"},
    {.levels = 20, .multiplier = 54, .pattern = "b0000bb00"},
    {.levels = 24, .multiplier = 44, .pattern = "cb000cbcb"},
    {.levels = 40, .multiplier = 26, .pattern = "cb0000cbc"},
    {.levels = 48, .multiplier = 22, .pattern = "dcb000dcb"},
    {.levels = 80, .multiplier = 13, .pattern = "dcb0000dc"},
    {.levels = 96, .multiplier = 11, .pattern = "edcb000ed"},
    {.levels = 160, .multiplier = 6, .pattern = "edcb0000e"},
    {.levels = 192, .multiplier = 5, .pattern = "fedcb000f"},
}};

constexpr std::array<Widening, 5> kWeightWidenings = {{
    {.levels = 6, .multiplier = 50, .pattern = "0000000"},
    {.levels = 10, .multiplier = 28, .pattern = "0000000"},
    {.levels = 12, .multiplier = 23, .pattern = "b000b0b"},
    {.levels = 20, .multiplier = 13, .pattern = "b0000b0"},
    {.levels = 24, .multiplier = 11, .pattern = "cb000cb"},
}};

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
            if (range.bits == 0) {
                tables[r][value] = static_cast<uint8_t>(value * 64 / (range.levels() - 1));
            } else {
                // Six bits reach only 63, so the upper half moves up by one.
                const unsigned wide = widenValue(kWeightWidenings, range, value);
                tables[r][value] = static_cast<uint8_t>(wide > 32 ? wide + 1 : wide);
            }
        }
    }
    return tables;
}();

using Digits = std::array<uint32_t, 5>;

/// The codes are not numbers in base 3 or 5: tests of single bits take them apart, which suits hardware. The letters
/// here and in `unpackQuints` are the specification's.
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
        code.shared[4 + 4 * 5 + 4 * 25] = 31;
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
        unsigned filled = 0;
        for (unsigned i = 0; i < count; ++i) {
            values[i] = reader.readByte(range.bits);
            shared |= reader.read(code.bitsAfter[i]) << filled;
            filled += code.bitsAfter[i];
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
        uint32_t shared = code.shared[range.digitsAsNumber(values.first(count))];
        for (unsigned i = 0; i < count; ++i) {
            writer.write(bitsOf(values[i], 0, range.bits), range.bits);
            writer.write(bitsOf(shared, 0, code.bitsAfter[i]), code.bitsAfter[i]);
            shared >>= code.bitsAfter[i];
        }
        values = values.subspan(count);
    }
}

} // namespace texscope::astc
