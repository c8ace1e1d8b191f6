// The decoded blocks that the next one can be predicted from (docs/xubc7.md, "The unpacked block" and "Neighbours").
#pragma once

#include "blocks/bc/bc7.h"
#include "payload/xubc7/stripe_reader.h"

namespace texscope::xubc7 {

using EndpointPair = std::array<Rgba, 2>;

/// What later blocks need of a block. It is as the stream gave it, before BC7's anchor rule mirrored any subset.
struct UnpackedBlock {
    std::array<BlockValues, 2> weights;    ///< By plane. A block with one plane has it twice.
    Bits128 packed;                        ///< The BC7 block.
    std::array<EndpointPair, 3> endpoints; ///< By subset, in eight bits, and with the rotation undone.
    Configuration configuration;
    uint8_t partition;

    [[nodiscard]] unsigned subsets() const { return bc7::kModes[configuration.mode()].subsets; }
};

/// The way from a block to an earlier one.
struct Offset {
    int right = 0;
    unsigned up = 0;
};

inline constexpr Offset kLeft{-1, 0};
inline constexpr Offset kAbove{0, 1};
inline constexpr Offset kAboveLeft{-1, 1};
inline constexpr Offset kAboveRight{1, 1};
/// In the order in which commands count them.
inline constexpr std::array kNeighbours = {kLeft, kAbove, kAboveLeft, kAboveRight};

/// References go leftwards through four blocks of the current row, and then through eight of each row above.
inline constexpr auto kReferences = [] {
    std::array<Offset, kReferenceCount> offsets{};
    for (int reference = 0; reference < static_cast<int>(kReferenceCount); ++reference)
        offsets[reference] = {.right = 3 - (reference + 4) % 8, .up = static_cast<unsigned>(reference + 4) / 8};
    return offsets;
}();

/// The current row of a stripe, and the four above it.
class Neighbours {
public:
    Neighbours(uint32_t width, StripeReader& reader);

    void nextRow();
    /// Makes a block of the row the current one, and gives its place.
    UnpackedBlock& moveTo(uint32_t x) {
        x_ = x;
        return rows_[0][x];
    }

    /// Null outside the stripe.
    [[nodiscard]] const UnpackedBlock* find(Offset offset) const {
        const uint32_t x = x_ + static_cast<uint32_t>(offset.right);
        return x < width_ && offset.up <= rowsAbove_ ? &rows_[offset.up][x] : nullptr;
    }
    /// The block that the last byte of `stream` names. Outside the stripe, that is a fault and gives a blank block.
    [[nodiscard]] const UnpackedBlock& named(Offset offset, Stream stream) const {
        const UnpackedBlock* block = find(offset);
        return block != nullptr ? *block : missing(offset, stream);
    }

private:
    static constexpr size_t kRows = kReferences.back().up + 1;

    [[nodiscard]] const UnpackedBlock& missing(Offset offset, Stream stream) const;

    StripeReader& reader_;
    Buffer<UnpackedBlock> blocks_;
    std::array<UnpackedBlock*, kRows> rows_{}; ///< By their distance above the current one.
    uint32_t width_;
    uint32_t x_ = 0;
    uint32_t rowsAbove_ = 0;
};

} // namespace texscope::xubc7
