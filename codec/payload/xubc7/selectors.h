// Turns weights into selectors and back, and reads a plane's exact selectors (docs/xubc7.md, "Exact selectors").
// The conversions are arithmetic in sixteen bits and not tables, so that compilers turn them into vector code.
#pragma once

#include "core/finding_code.h"
#include "payload/xubc7/weights.h"

namespace texscope::xubc7 {

template <unsigned Bits>
class SelectorCoding {
public:
    /// The selector whose weight is nearest to each number from 0 to 64, and the lower one in a tie.
    [[nodiscard]] static constexpr BlockValues nearest(const BlockValues& weights) {
        // This is less than a half, because BC7's weights are rounded and ties go down.
        constexpr unsigned kBias = Bits == 4 ? 26 : 31;
        BlockValues selectors{};
        for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
            selectors[texel] =
                static_cast<uint8_t>(static_cast<uint16_t>(weights[texel] * kLast + kBias) / kFullWeight);
        return selectors;
    }

    /// `bc7::weight` of each.
    [[nodiscard]] static constexpr BlockValues weightsOf(const BlockValues& selectors) {
        constexpr unsigned kFractionBits = 9;
        constexpr unsigned kStep = ((kFullWeight << kFractionBits) + kLast / 2) / kLast;
        BlockValues weights{};
        for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
            const auto scaled = static_cast<uint16_t>(selectors[texel] * kStep + (1U << kFractionBits) / 2);
            weights[texel] = static_cast<uint8_t>(scaled >> kFractionBits);
        }
        return weights;
    }

    [[nodiscard]] static BlockValues readExact(StripeReader& reader, bool isPredicted, const BlockValues& predicted) {
        const unsigned stream = isPredicted ? kSelectorResiduals + Bits - 2 : unsigned{kLiteralSelectors};
        const BlockValues residuals = readValues(reader, stream);
        BlockValues selectors = nearest(predicted);
        for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
            selectors[texel] = (selectors[texel] + residuals[texel]) & kLast;
        return selectors;
    }

private:
    static constexpr unsigned kLast = (1U << Bits) - 1;
    static constexpr unsigned kStoredBits = Bits == 2 ? 2 : 4;

    static BlockValues readValues(StripeReader& reader, unsigned stream) {
        using Word = std::conditional_t<Bits == 2, uint32_t, uint64_t>;
        const uint64_t word = load<Word>(reader.bytes(stream, sizeof(Word)));
        constexpr uint64_t kTopBitsOfNibbles = 0x8888888888888888;
        if (Bits == 3 && (word & kTopBitsOfNibbles) != 0) {
            reader.reject(stream, FindingCode::InvalidCode, "the 3-bit selector of texel {} has a fourth bit",
                          static_cast<unsigned>(std::countr_zero(word & kTopBitsOfNibbles)) / kStoredBits);
        }
        constexpr unsigned kHalfBits = 8 * kStoredBits;
        return std::bit_cast<BlockValues>(
            Bits128{spreadToBytes(word & ((uint64_t{1} << kHalfBits) - 1)), spreadToBytes(word >> kHalfBits)});
    }

    /// Gives each of eight packed values a byte, by moving the upper half of every group away from the lower.
    static constexpr uint64_t spreadToBytes(uint64_t values) {
        constexpr auto kMaskOf = [](unsigned count) { return (uint64_t{1} << count * kStoredBits) - 1; };
        values = (values | values << (32 - 4 * kStoredBits)) & kMaskOf(4) * 0x0000000100000001;
        values = (values | values << (16 - 2 * kStoredBits)) & kMaskOf(2) * 0x0001000100010001;
        return (values | values << (8 - kStoredBits)) & kMaskOf(1) * 0x0101010101010101;
    }
};

} // namespace texscope::xubc7
