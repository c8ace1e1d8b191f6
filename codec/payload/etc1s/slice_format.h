#pragma once

#include "core/assertion.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

/// What the reader and the writer of slices share. slice.cpp describes the bitstream, and names the specification.
namespace texscope::etc1s {

/// Where a block's endpoint index comes from (section 10.3).
enum Predictor : uint8_t { kLeft, kAbove, kAboveLeftOrPreviousFrame, kDelta };

/// One symbol holds the predictors of a group of 2×2 blocks: two bits for each block, row by row.
[[nodiscard]] constexpr bool startsGroup(uint32_t x, uint32_t y) {
    return ((x | y) & 1) == 0;
}
[[nodiscard]] constexpr unsigned predictorShift(uint32_t x, uint32_t y) {
    return (y & 1) * 4 + (x & 1) * 2;
}
[[nodiscard]] constexpr Predictor predictorInGroup(uint32_t group, uint32_t x, uint32_t y) {
    return static_cast<Predictor>(group >> predictorShift(x, y) & 3);
}

/// The symbol after the 256 groups. It starts a run of the previous group.
inline constexpr uint32_t kRepeatPredictors = 256;
/// The last symbol of the run table, which says that the length follows as a number.
inline constexpr uint32_t kLongRun = 63;
/// Both kinds of run store their length less this.
inline constexpr uint32_t kShortestRun = 3;
/// The chunks in which the length of each kind of run is sent (sections 10.2 and 10.3).
inline constexpr unsigned kPredictorRunChunkBits = 4;
inline constexpr unsigned kSelectorRunChunkBits = 7;

/// Recently used indices of the selector codebook (section 10.1). It approximates a move-to-front list without ever
/// shifting one: new indices take turns in the back half, and each use moves an index halfway to the front.
class SelectorHistory {
public:
    explicit SelectorHistory(size_t size) : indices_(size), insertAt_(size / 2) { ASSERT(size > 0); }

    [[nodiscard]] size_t size() const { return indices_.size(); }
    [[nodiscard]] uint16_t front() const { return indices_[0]; }

    void add(uint16_t index) {
        indices_[insertAt_] = index;
        insertAt_ = insertAt_ + 1 == size() ? size() / 2 : insertAt_ + 1;
    }

    /// Returns the index that stood at `place`.
    uint16_t use(size_t place) {
        std::swap(indices_[place], indices_[place / 2]);
        return indices_[place / 2];
    }

    [[nodiscard]] std::optional<size_t> placeOf(uint16_t index) const {
        const auto found = std::ranges::find(indices_, index);
        if (found == indices_.end())
            return std::nullopt;
        return static_cast<size_t>(found - indices_.begin());
    }

private:
    std::vector<uint16_t> indices_;
    size_t insertAt_;
};

} // namespace texscope::etc1s
