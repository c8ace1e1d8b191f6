#include "blocks/astc.h"

namespace texscope::astc {
namespace {

constexpr unsigned kSeeds = 1024;

/// The specification's hash52.
uint32_t scramble(uint32_t p) {
    p ^= p >> 15;
    p *= 0xEEDE0891; // (1 - 2^17)(1 + 2^7)(1 + 2^4)
    p ^= p >> 5;
    p += p << 16;
    p ^= p >> 7;
    p ^= p >> 3;
    p ^= p << 6;
    return p ^ p >> 17;
}

/// Each partition is a sawtooth over the block, with slopes and a phase from the hash. The highest one takes a texel.
TileValues generatePattern(unsigned partitions, unsigned seed) {
    const uint32_t hash = scramble(seed + (partitions - 1) * kSeeds);
    const unsigned seedShift = (seed & 2) != 0 ? 4 : 5;
    const unsigned countShift = partitions == 3 ? 6 : 5;
    const auto slope = [&](unsigned nibble, bool bySeed) {
        const uint32_t root = bitsOf(hash, 4 * nibble, 4);
        return root * root >> (bySeed ? seedShift : countShift);
    };
    TileValues pattern{};
    TileValues highest{};
    for (unsigned p = 0; p < partitions; ++p) {
        const uint32_t across = slope(2U * p, (seed & 1) != 0);
        const uint32_t down = slope(2U * p + 1, (seed & 1) == 0);
        for (unsigned i = 0; i < 16; ++i) {
            // Blocks of fewer than 31 texels double their coordinates.
            const auto height =
                static_cast<uint8_t>((2 * (across * (i & 3) + down * (i >> 2)) + (hash >> (14 - 4 * p))) & 63);
            if (height > highest[i]) {
                highest[i] = height;
                pattern[i] = static_cast<uint8_t>(p);
            }
        }
    }
    return pattern;
}

} // namespace

const TileValues& partitionPattern(unsigned partitions, unsigned seed) {
    static constexpr TileValues kWholeBlock{};
    if (partitions == 1)
        return kWholeBlock;
    static const auto patterns = [] {
        std::array<std::array<TileValues, kSeeds>, 3> all{};
        for (unsigned count = 2; count <= 4; ++count) {
            for (unsigned s = 0; s < kSeeds; ++s)
                all[count - 2][s] = generatePattern(count, s);
        }
        return all;
    }();
    return patterns[partitions - 2][seed];
}

} // namespace texscope::astc
