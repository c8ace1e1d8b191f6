// ASTC's partition patterns for flat blocks, after the Khronos Data Format Specification, "ASTC Compressed Texture
// Image Formats", section "Partition Pattern Generation".
//
// No pattern is stored. The seed and the number of partitions are hashed to 32 bits. From those, each partition takes
// a slope in x, a slope in y and an offset, which make a plane over the block that wraps round at 64. A texel belongs
// to the partition whose plane is highest there.

#include "blocks/astc/partitions.h"

#include "blocks/astc/astc.h"
#include "core/assertion.h"

#include <algorithm>
#include <optional>

namespace texscope::astc {
namespace {

constexpr unsigned kSeeds = 1024;
constexpr unsigned kMostPartitions = 4;
/// The specification doubles the coordinates in a block of fewer texels than this.
constexpr unsigned kLargeBlockTexels = 31;
/// A row is computed at this length whatever the block's width, so that the compiler makes one vector of it.
constexpr uint8_t kRowLanes = 16;

/// The specification's hash52, step for step.
uint32_t hash52(uint32_t value) {
    value ^= value >> 15;
    value -= value << 17;
    value += value << 7;
    value += value << 4;
    value ^= value >> 5;
    value += value << 16;
    value ^= value >> 7;
    value ^= value >> 3;
    value ^= value << 6;
    value ^= value >> 17;
    return value;
}

struct Plane {
    uint32_t slopeX = 0;
    uint32_t slopeY = 0;
    uint32_t offset = 0;

    [[nodiscard]] uint8_t heightAt(unsigned x, unsigned y) const {
        constexpr uint32_t kWrap = 64;
        return static_cast<uint8_t>((slopeX * x + slopeY * y + offset) % kWrap);
    }
};

/// A slope is the square of four bits of the hash, scaled down. One axis is scaled by the seed and the other by the
/// number of partitions, and the seed's lowest bit says which.
Plane planeOf(unsigned partition, unsigned partitions, unsigned seed) {
    const uint32_t hash = hash52(seed + (partitions - 1) * kSeeds);
    const unsigned shiftBySeed = (seed & 2) != 0 ? 4 : 5;
    const unsigned shiftByCount = partitions == 3 ? 6 : 5;
    const bool isOdd = (seed & 1) != 0;
    const uint32_t rootX = bitsOf(hash, 8 * partition, 4);
    const uint32_t rootY = bitsOf(hash, 8 * partition + 4, 4);
    return {.slopeX = rootX * rootX >> (isOdd ? shiftBySeed : shiftByCount),
            .slopeY = rootY * rootY >> (isOdd ? shiftByCount : shiftBySeed),
            .offset = hash >> (14 - 4 * partition)};
}

using Planes = std::array<Plane, kMostPartitions>;

/// Those of partitions that the block lacks are 0 everywhere, and so never win.
Planes planesOf(Extent block, unsigned partitions, unsigned seed) {
    const unsigned scale = block.area() < kLargeBlockTexels ? 2 : 1;
    Planes planes;
    for (unsigned partition = 0; partition < partitions; ++partition) {
        planes[partition] = planeOf(partition, partitions, seed);
        planes[partition].slopeX *= scale;
        planes[partition].slopeY *= scale;
    }
    return planes;
}

/// Some texels of a block: for each column, a bit for each row. Columns past the block's width are 0.
using TexelSet = std::array<uint16_t, kRowLanes>;

using SetWords = std::array<uint64_t, sizeof(TexelSet) / 8>;

/// How a seed divides a block, whatever numbers it gives the partitions: the least and the greatest of their sets of
/// texels. A third is what those leave.
using Division = std::array<SetWords, 2>;

uint64_t hashOf(const Division& division) {
    constexpr uint64_t kOdd = 0x9E3779B97F4A7C15;
    uint64_t mixed = 0;
    for (const SetWords& set : division) {
        for (const uint64_t word : set)
            mixed = std::rotl(mixed, 23) + word * kOdd;
    }
    return mixed * kOdd;
}

/// Nothing if a partition is empty. All columns go down the block together, in loops that the compiler makes vectors
/// of.
template <unsigned Partitions>
std::optional<Division> divide(const Planes& planes, Extent block, const TexelSet& all) {
    // Heights are kept in the top six bits, where they wrap round by themselves.
    constexpr unsigned kShift = 2;
    std::array<std::array<uint8_t, kRowLanes>, Partitions> heights;
    for (unsigned p = 0; p < Partitions; ++p) {
        for (uint16_t x = 0; x < kRowLanes; ++x)
            heights[p][x] = static_cast<uint8_t>((planes[p].slopeX << kShift) * x + (planes[p].offset << kShift));
    }
    TexelSet first{};
    TexelSet second{};
    for (unsigned y = 0; y < block.height; ++y) {
#pragma GCC unroll 1
        for (unsigned x = 0; x < kRowLanes; ++x) {
            const uint8_t highestOther = std::max(heights[1][x], heights[Partitions - 1][x]);
            first[x] = static_cast<uint16_t>(2 * first[x] + (heights[0][x] >= highestOther));
            second[x] = static_cast<uint16_t>(2 * second[x] + (heights[1][x] >= highestOther));
            for (unsigned p = 0; p < Partitions; ++p)
                heights[p][x] += static_cast<uint8_t>(planes[p].slopeY << kShift);
        }
    }
    std::array<TexelSet, 3> sets;
    for (unsigned x = 0; x < kRowLanes; ++x) {
        sets[0][x] = all[x] & first[x];
        sets[1][x] = all[x] & ~first[x] & second[x];
        sets[2][x] = all[x] & ~first[x] & ~second[x];
    }
    const auto words = std::bit_cast<std::array<SetWords, 3>>(sets);
    const auto used = std::span(words).template first<Partitions>();
    const auto [least, greatest] = std::ranges::minmax_element(used);
    if (std::ranges::all_of(*least, [](uint64_t word) { return word == 0; }))
        return std::nullopt;
    return Division{*least, *greatest};
}

} // namespace

Pattern patternOf(Extent block, unsigned partitions, unsigned seed) {
    const Planes planes = planesOf(block, partitions, seed);
    Pattern pattern{};
    for (unsigned y = 0; y < block.height; ++y) {
        std::array<uint8_t, kRowLanes> highest{};
        std::array<uint8_t, kRowLanes> heights{};
        for (uint8_t partition = 0; partition < static_cast<uint8_t>(partitions); ++partition) {
            for (uint8_t x = 0; x < kRowLanes; ++x) {
                // Of planes that are equally high, the first wins.
                const uint8_t height = planes[partition].heightAt(x, y);
                highest[x] = height > heights[x] ? partition : highest[x];
                heights[x] = height > heights[x] ? height : heights[x];
            }
        }
        std::copy_n(highest.begin(), block.width, &pattern[size_t{y} * block.width]);
    }
    return pattern;
}

std::vector<uint16_t> distinctSeeds(Extent block, unsigned partitions) {
    ASSERT(partitions == 2 || partitions == 3);
    TexelSet all{};
    std::fill_n(all.begin(), block.width, static_cast<uint16_t>((1U << block.height) - 1));
    const auto divisionOf = [&](unsigned seed) {
        const Planes planes = planesOf(block, partitions, seed);
        return partitions == 2 ? divide<2>(planes, block, all) : divide<3>(planes, block, all);
    };

    // An open hash table of the places in `divisions`, plus 1.
    constexpr unsigned kSlotBits = 12;
    std::array<uint16_t, 1U << kSlotBits> slots{};
    std::vector<Division> divisions;
    std::vector<uint16_t> seeds;
    divisions.reserve(kSeeds);
    seeds.reserve(kSeeds);
    for (uint16_t seed = 0; seed < kSeeds; ++seed) {
        const std::optional<Division> division = divisionOf(seed);
        if (!division)
            continue;
        size_t slot = hashOf(*division) >> (64 - kSlotBits);
        while (slots[slot] != 0 && divisions[slots[slot] - 1] != *division)
            slot = (slot + 1) % slots.size();
        if (slots[slot] == 0) {
            divisions.push_back(*division);
            seeds.push_back(seed);
            slots[slot] = static_cast<uint16_t>(seeds.size());
        }
    }
    return seeds;
}

const BlockValues& partitionPattern(unsigned partitions, unsigned seed) {
    static constexpr BlockValues kWholeBlock{};
    if (partitions == 1)
        return kWholeBlock;
    static const auto patterns = [] {
        std::array<std::array<BlockValues, kSeeds>, kMostPartitions - 1> all{};
        for (unsigned count = 2; count <= kMostPartitions; ++count) {
            for (unsigned eachSeed = 0; eachSeed < kSeeds; ++eachSeed)
                std::copy_n(patternOf({4, 4}, count, eachSeed).begin(), kTexelsPerBlock,
                            all[count - 2][eachSeed].begin());
        }
        return all;
    }();
    return patterns[partitions - 2][seed];
}

} // namespace texscope::astc
