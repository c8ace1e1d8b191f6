// Picks a BC7 partition without trying any. The texels are put into groups by their colours, and the partition is the
// one whose subsets have the most texels in common with those groups.
#include "transcode/models/bc7_partitions.h"

#include "payload/uastc/modes.h"

namespace texscope::models {
namespace {

constexpr unsigned kPartitionCount = 64;

using Groups = std::array<TexelSet, 3>;

std::vector<Division> listDivisions(unsigned subsets, Partitions allowed) {
    std::vector<Division> divisions;
    for (uint8_t number = 0; number < kPartitionCount; ++number) {
        if (allowed == Partitions::SharedWithAstc && !astcSeedOf(subsets, number))
            continue;
        Division& division = divisions.emplace_back(Division{.partition = number});
        for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel)
            division.subsets[bc7::partition(subsets, number).subsetOf[texel]] |= static_cast<TexelSet>(1U << texel);
    }
    return divisions;
}

/// In the order of their numbers.
const std::vector<Division>& divisionsOf(unsigned subsets, Partitions allowed) {
    ASSERT(allowed != Partitions::None);
    static const std::array lists = {listDivisions(2, Partitions::All), listDivisions(2, Partitions::SharedWithAstc),
                                     listDivisions(3, Partitions::All), listDivisions(3, Partitions::SharedWithAstc)};
    return lists[(subsets - 2) * 2 + (allowed == Partitions::All ? 0 : 1)];
}

/// By table, because the baseline of x86-64 has no instruction that counts bits.
int sizeOf(unsigned texels) {
    static constexpr auto kBitsOfByte = [] {
        std::array<uint8_t, 256> counts{};
        for (unsigned byte = 0; byte < counts.size(); ++byte)
            counts[byte] = static_cast<uint8_t>(std::popcount(byte));
        return counts;
    }();
    return kBitsOfByte[texels & 255] + kBitsOfByte[texels >> 8];
}

int brightnessOf(Rgba color) {
    return color[kRed] + color[kGreen] + color[kBlue];
}

/// The members that are nearer to the brightest of them than to the darkest.
TexelSet brighterPartOf(const BlockTexels& texels, TexelSet members) {
    Rgba darkest = {255, 255, 255, 255};
    Rgba brightest{};
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        if (contains(members, texel)) {
            darkest = std::ranges::min(darkest, texels[texel], {}, brightnessOf);
            brightest = std::ranges::max(brightest, texels[texel], {}, brightnessOf);
        }
    }
    TexelSet part = 0;
    for (unsigned texel = 0; texel < kTexelsPerBlock; ++texel) {
        int lead = 0;
        for (unsigned c = 0; c < 3; ++c)
            lead += (2 * texels[texel][c] - darkest[c] - brightest[c]) * (brightest[c] - darkest[c]);
        part |= static_cast<TexelSet>(lead > 0 ? 1U << texel : 0);
    }
    return part & members;
}

Groups threeGroupsOf(const BlockTexels& texels, const Line& whole) {
    const auto deviationOf = [&](TexelSet side) {
        return side != 0 ? spreadOf(texels, side, 3).squaredDeviation() : 0;
    };
    TexelSet wider = whole.beyondMean;
    auto narrower = static_cast<TexelSet>(~wider);
    if (deviationOf(wider) <= deviationOf(narrower))
        std::swap(wider, narrower);
    const TexelSet brighter = brighterPartOf(texels, wider);
    return {narrower, brighter, static_cast<TexelSet>(wider ^ brighter)};
}

/// The most texels on which the subsets and the groups agree, however they are paired.
int agreementOf(const Groups& subsets, const Groups& groups) {
    std::array<std::array<int, 3>, 3> common{};
    for (unsigned subset = 0; subset < 3; ++subset) {
        for (unsigned group = 0; group < 3; ++group)
            common[subset][group] = sizeOf(subsets[subset] & groups[group]);
    }
    int most = 0;
    for (unsigned first = 0; first < 3; ++first) {
        const unsigned next = (first + 1) % 3;
        const unsigned last = (first + 2) % 3;
        most = std::max(most, common[0][first] +
                                  std::max(common[1][next] + common[2][last], common[1][last] + common[2][next]));
    }
    return most;
}

/// Of the partitions below `count`, the first that `agreement` rates highest.
template <class Agreement>
Division bestOf(const std::vector<Division>& divisions, unsigned count, const Agreement& agreement) {
    const Division* best = &divisions.front();
    int most = 0;
    for (const Division& division : divisions) {
        if (division.partition >= count)
            break;
        if (const int agreeing = agreement(division.subsets); agreeing > most) {
            most = agreeing;
            best = &division;
        }
    }
    return *best;
}

} // namespace

Division divideInTwo(const Line& whole, Partitions allowed) {
    return bestOf(divisionsOf(2, allowed), kPartitionCount, [&](const Groups& subsets) {
        const int differing = sizeOf(subsets[1] ^ whole.beyondMean);
        return std::max(differing, static_cast<int>(kTexelsPerBlock) - differing);
    });
}

Division divideInThree(const BlockTexels& texels, const Line& whole, unsigned count, Partitions allowed) {
    const Groups groups = threeGroupsOf(texels, whole);
    return bestOf(divisionsOf(3, allowed), count, [&](const Groups& subsets) { return agreementOf(subsets, groups); });
}

std::optional<uint16_t> astcSeedOf(unsigned subsets, unsigned partition) {
    using Patterns = std::span<const uastc::Pattern>;
    const Patterns patterns = subsets == 2 ? Patterns(uastc::kTwoSubsetPatterns) : uastc::kThreeSubsetPatterns;
    const auto found = std::ranges::find(patterns, partition, &uastc::Pattern::bc7Partition);
    return found != patterns.end() ? std::optional(found->astcSeed) : std::nullopt;
}

} // namespace texscope::models
