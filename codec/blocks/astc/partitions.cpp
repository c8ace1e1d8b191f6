// ASTC's partition patterns for blocks of 4×4, after the Khronos Data Format Specification, "ASTC Compressed Texture
// Image Formats", section "Partition Pattern Generation".
//
// No pattern is stored. The seed and the number of partitions are hashed to 32 bits. From those, each partition takes
// a slope in x, a slope in y and an offset, which make a plane over the block that wraps round at 64. A texel belongs
// to the partition whose plane is highest there.

#include "blocks/astc/astc.h"

namespace texscope::astc {
namespace {

constexpr unsigned kSeeds = 1024;
constexpr unsigned kMostPartitions = 4;
constexpr unsigned kSide = 4;
/// The specification doubles the coordinates in a block of fewer than 31 texels.
constexpr unsigned kSmallBlockScale = 2;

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

    [[nodiscard]] uint32_t heightAt(unsigned x, unsigned y) const {
        constexpr uint32_t kWrap = 64;
        return ((slopeX * x + slopeY * y) * kSmallBlockScale + offset) % kWrap;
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

BlockValues generatePattern(unsigned partitions, unsigned seed) {
    std::array<Plane, kMostPartitions> planes;
    for (unsigned partition = 0; partition < partitions; ++partition)
        planes[partition] = planeOf(partition, partitions, seed);

    BlockValues pattern{};
    for (unsigned y = 0; y < kSide; ++y) {
        for (unsigned x = 0; x < kSide; ++x) {
            // Of planes that are equally high, the first wins.
            unsigned highest = 0;
            for (unsigned partition = 1; partition < partitions; ++partition) {
                if (planes[partition].heightAt(x, y) > planes[highest].heightAt(x, y))
                    highest = partition;
            }
            pattern[y * kSide + x] = static_cast<uint8_t>(highest);
        }
    }
    return pattern;
}

} // namespace

const BlockValues& partitionPattern(unsigned partitions, unsigned seed) {
    static constexpr BlockValues kWholeBlock{};
    if (partitions == 1)
        return kWholeBlock;
    static const auto patterns = [] {
        std::array<std::array<BlockValues, kSeeds>, kMostPartitions - 1> all{};
        for (unsigned count = 2; count <= kMostPartitions; ++count) {
            for (unsigned eachSeed = 0; eachSeed < kSeeds; ++eachSeed)
                all[count - 2][eachSeed] = generatePattern(count, eachSeed);
        }
        return all;
    }();
    return patterns[partitions - 2][seed];
}

} // namespace texscope::astc
