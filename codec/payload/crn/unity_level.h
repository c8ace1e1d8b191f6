// A level in the bitstream of Unity's crunch (sections "Unity" and "Unity, with ETC halves").
//
// Blocks come row by row, and the level is padded to an even size. A block has:
//
//   1. A reference, which says whose endpoints it takes. The references of two rows are sent during the upper one.
//   2. If its endpoints are new, a delta to the endpoint index of each plane.
//   3. The selector index of each plane.
//   4. If it is an ETC block that is split, a delta to the colour endpoint index for its second half.

#pragma once

#include "payload/crn/level_stream.h"

namespace texscope::crn {

/// Whose endpoints a block takes. `kAboveLeft` is the second half of that block. Without halves it means `kAbove`.
enum Reference : uint8_t { kNew, kPrevious, kAbove, kAboveLeft };

/// The lower four bits of a layout symbol are the references of a block and of the one below it. The upper four are
/// their splits if blocks have halves, and otherwise the references of the next column.
inline constexpr unsigned kReferenceBits = 2;
inline constexpr unsigned kColumnBits = 2 * kReferenceBits;

/// The plane that is sent `nth`. Colour is sent before alpha, though it is stored after it.
[[nodiscard]] constexpr unsigned planeSent(unsigned nth, bool hasColorAndAlpha) {
    return nth ^ (hasColorAndAlpha ? 1U : 0U);
}

template <unsigned Planes, class Observer>
class UnityLevel {
public:
    UnityLevel(const Codebooks& codebooks, const LevelInput& input, Observer& observer)
        : stream_(codebooks, input, observer), input_(input), columns_(roundedUpToEven(input.blocksAcross)),
          hasHalves_(codebooks.format->color == ColorKind::EtcHalves),
          hasColor_(codebooks.format->color != ColorKind::None) {}

    Result<StreamEnd> run() {
        const uint32_t rows = roundedUpToEven(input_.blocksDown);
        for (uint32_t face = 0; face < input_.faces; ++face) {
            for (uint32_t y = 0; y < rows; ++y) {
                const unsigned rowInPair = y % 2;
                for (uint32_t x = 0; x < columns_.size(); ++x) {
                    if (rowInPair == 0)
                        readLayout(x);
                    if (!stream_.emit(face, x, y, decodeBlock(columns_[x], rowInPair)))
                        return stream_.failureAt(face, x, y);
                }
            }
        }
        return stream_.end();
    }

private:
    /// An endpoint index for each plane.
    using Endpoints = std::array<uint32_t, 2>;

    /// What a column of blocks passes down from row to row.
    struct Column {
        Endpoints above{};
        Endpoints aboveSecondHalf{};
        uint32_t layout = 0; ///< The references of its two blocks in this pair of rows, and then any splits.
    };

    static uint32_t roundedUpToEven(uint32_t blocks) { return (blocks + 1) & ~1U; }

    [[nodiscard]] unsigned planeAt(unsigned nth) const { return planeSent(nth, Planes == 2 && hasColor_); }

    void readLayout(uint32_t x) {
        if (hasHalves_) {
            columns_[x].layout = stream_.layout();
        } else if (x % 2 == 0) {
            const uint32_t symbol = stream_.layout();
            columns_[x].layout = bitsOf(symbol, 0, kColumnBits);
            columns_[x + 1].layout = symbol >> kColumnBits;
        }
    }

    BlockIndices decodeBlock(Column& column, unsigned rowInPair) {
        const uint32_t reference = bitsOf(column.layout, kReferenceBits * rowInPair, kReferenceBits);
        if (reference == kNew) {
            for (unsigned nth = 0; nth < Planes; ++nth) {
                const unsigned plane = planeAt(nth);
                last_[plane] = stream_.endpointAfter(plane, last_[plane]);
            }
        } else if (reference != kPrevious) {
            last_ = reference == kAboveLeft && hasHalves_ ? aboveLeft_ : column.above;
        }
        column.above = last_;

        BlockIndices block{.endpoint = last_, .hasHalves = hasHalves_, .layout = static_cast<uint8_t>(reference)};
        for (unsigned nth = 0; nth < Planes; ++nth) {
            const unsigned plane = planeAt(nth);
            block.selector[plane] = stream_.selector(plane);
        }
        if (hasHalves_) {
            // Split 0 has one endpoint. With 1 the halves lie one above the other, and with 2 or 3 side by side.
            const uint32_t split = bitsOf(column.layout, kColumnBits + kReferenceBits * rowInPair, kReferenceBits);
            constexpr unsigned kColorPlane = Planes - 1;
            if (split != 0)
                last_[kColorPlane] = stream_.endpointAfter(kColorPlane, last_[kColorPlane]);
            block.secondHalfEndpoint = last_[kColorPlane];
            block.halvesSideBySide = split >= 2;
            aboveLeft_ = column.aboveSecondHalf;
            column.aboveSecondHalf = last_;
        }
        return block;
    }

    LevelStream<Observer> stream_;
    const LevelInput& input_;
    std::vector<Column> columns_;
    bool hasHalves_;
    bool hasColor_;
    Endpoints last_{}; ///< The running indices, to which deltas are added.
    Endpoints aboveLeft_{};
};

} // namespace texscope::crn
