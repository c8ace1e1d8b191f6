// The lists that a block's layout is named from (sections "Configurations" and "Partitions"). Each is derived for one
// block size when a slice first needs it, and then kept.
#pragma once

#include "blocks/astc/logical_block.h"
#include "payload/xuastc/ladder.h"

namespace texscope::xuastc {

/// By the size index of a slice's header.
inline constexpr std::array<Extent, 14> kBlockSizes = {{{4, 4},
                                                        {5, 4},
                                                        {5, 5},
                                                        {6, 5},
                                                        {6, 6},
                                                        {8, 5},
                                                        {8, 6},
                                                        {10, 5},
                                                        {10, 6},
                                                        {8, 8},
                                                        {10, 8},
                                                        {10, 10},
                                                        {12, 10},
                                                        {12, 12}}};
inline constexpr unsigned kLongestSide = 12;
inline constexpr unsigned kMostSubsets = 3;

struct Configuration {
    uint8_t gridWidth;
    uint8_t gridHeight;
    uint8_t endpointMode; ///< In a list it is never an offset mode. A block's offset flag adds 1.
    uint8_t subsets;
    uint8_t planeChoice; ///< 0 for one plane, and otherwise 1 more than the channel that the second drives.
    RangeIndex weightRange;
    RangeIndex endpointRange;
    uint8_t valuesPerSubset;

    [[nodiscard]] unsigned planes() const { return planeChoice == 0 ? 1 : 2; }
    [[nodiscard]] unsigned gridPoints() const { return unsigned{gridWidth} * gridHeight; }
    [[nodiscard]] unsigned endpointCount() const { return unsigned{subsets} * valuesPerSubset; }
    bool operator==(const Configuration&) const = default;
};

[[nodiscard]] std::span<const Configuration> configurationsOf(unsigned sizeIndex);

/// The endpoint mode, the subsets, the plane choice, the density and the shape, each as its symbol.
using Keys = std::array<uint8_t, 5>;
inline constexpr Keys kKeySymbols = {14, 3, 5, 2, 3};

/// An offset mode has the keys of the mode below it.
[[nodiscard]] inline Keys keysOf(const Configuration& configuration, Extent block) {
    const bool isDense = configuration.gridWidth + 1U >= block.width && configuration.gridHeight + 1U >= block.height;
    const uint32_t across = configuration.gridWidth * block.height;
    const uint32_t down = configuration.gridHeight * block.width;
    return {static_cast<uint8_t>(configuration.endpointMode & ~1U), static_cast<uint8_t>(configuration.subsets - 1),
            configuration.planeChoice, static_cast<uint8_t>(isDense),
            static_cast<uint8_t>((across > down ? 1 : 0) + (across < down ? 2 : 0))};
}

/// The configurations sorted by their keys, which is how the range coder names them.
class Groups {
public:
    static constexpr size_t kCount = size_t{14} * 3 * 5 * 2 * 3;

    Groups(std::span<const Configuration> configurations, Extent block);

    [[nodiscard]] static size_t numberOf(const Keys& keys) {
        size_t number = 0;
        for (size_t key = 0; key < keys.size(); ++key)
            number = number * kKeySymbols[key] + keys[key];
        return number;
    }
    /// As indices of the list. Most groups are empty.
    [[nodiscard]] std::span<const uint16_t> membersOf(size_t group) const {
        return std::span(members_).subspan(starts_[group], starts_[group + 1] - starts_[group]);
    }

private:
    std::array<uint16_t, kCount + 1> starts_{};
    Buffer<uint16_t> members_;
};

[[nodiscard]] const Groups& groupsOf(unsigned sizeIndex);

/// ASTC's seeds by the index of a partition, for two subsets or three.
[[nodiscard]] std::span<const uint16_t> seedsOf(unsigned sizeIndex, unsigned subsets);

} // namespace texscope::xuastc
