#include "payload/xuastc/configurations.h"

#include "blocks/astc/packing.h"
#include "blocks/astc/partitions.h"

#include <mutex>

namespace texscope::xuastc {
namespace {

constexpr unsigned kShortestGridSide = 2;
constexpr unsigned kBlockBits = 128;
constexpr unsigned kPlaneChannelBits = 2;

/// A value that is made on first use, by one thread.
template <class T>
class Once {
public:
    template <class Make>
    const T& get(const Make& make) {
        const std::lock_guard lock(mutex_);
        if (!value_)
            value_ = std::make_unique<const T>(make());
        return *value_;
    }

private:
    std::mutex mutex_;
    std::unique_ptr<const T> value_;
};

/// What a configuration has besides its grid and its ranges.
struct Coloring {
    uint8_t endpointMode = 0;
    uint8_t subsets = 0;
    uint8_t planeChoice = 0;
};

constexpr bool isAllowed(Coloring coloring) {
    const unsigned mode = coloring.endpointMode;
    if (coloring.planeChoice == 0)
        return coloring.subsets * astc::valueCount(mode) <= astc::kMostEndpointValues;
    const bool hasColor = mode >= astc::kRgbScale;
    const bool hasAlpha = mode == astc::kLuminanceAlpha || mode >= astc::kRgbScaleAlpha;
    return coloring.subsets == 1 && (coloring.planeChoice == kAlpha + 1 ? hasAlpha : hasColor);
}

std::vector<Coloring> listColorings() {
    std::vector<Coloring> colorings;
    for (const uint8_t mode :
         {astc::kLuminance, astc::kLuminanceAlpha, astc::kRgbScale, astc::kRgb, astc::kRgbScaleAlpha, astc::kRgba}) {
        for (uint8_t subsets = 1; subsets <= kMostSubsets; ++subsets) {
            for (uint8_t planeChoice = 0; planeChoice <= kAlpha + 1; ++planeChoice) {
                if (isAllowed({mode, subsets, planeChoice}))
                    colorings.push_back({mode, subsets, planeChoice});
            }
        }
    }
    return colorings;
}

/// The largest range that fits, by the number of pairs of endpoint values and by the bits that there are for them.
constexpr auto kRangeThatFits = [] {
    std::array<std::array<RangeIndex, kBlockBits>, astc::kMostEndpointValues / 2 + 1> ranges{};
    for (unsigned pairs = 0; pairs < ranges.size(); ++pairs) {
        RangeIndex range = 0;
        for (unsigned bits = 0; bits < kBlockBits; ++bits) {
            while (range < kByteRange && astc::kRanges[range + 1].sequenceBits(2 * pairs) <= bits)
                ++range;
            ranges[pairs][bits] = range;
        }
    }
    return ranges;
}();

/// For one grid, the bits that its weights take: by planes less 1, and by range. It is 0 where ASTC has no such mode.
using WeightBits = std::array<std::array<uint8_t, kWeightRanges>, 2>;

void appendGrid(Buffer<Configuration>& list, Extent grid, const WeightBits& weightBits,
                std::span<const Coloring> colorings) {
    constexpr size_t kMostColorings = 32;
    std::array<Configuration, kMostColorings * kWeightRanges> found;
    size_t count = 0;
    for (const Coloring& coloring : colorings) {
        const bool hasSecondPlane = coloring.planeChoice != 0;
        const unsigned values = astc::valueCount(coloring.endpointMode);
        const unsigned fixedBits = astc::endpointStartOf(coloring.subsets) + (hasSecondPlane ? kPlaneChannelBits : 0);
        const auto& rangeThatFits = kRangeThatFits[coloring.subsets * values / 2];
        for (RangeIndex weightRange = 0; weightRange < kWeightRanges; ++weightRange) {
            const unsigned bits = weightBits[hasSecondPlane ? 1 : 0][weightRange];
            const RangeIndex endpointRange = rangeThatFits[kBlockBits - fixedBits - bits];
            found[count] = {.gridWidth = static_cast<uint8_t>(grid.width),
                            .gridHeight = static_cast<uint8_t>(grid.height),
                            .endpointMode = coloring.endpointMode,
                            .subsets = coloring.subsets,
                            .planeChoice = coloring.planeChoice,
                            .weightRange = weightRange,
                            .endpointRange = endpointRange,
                            .valuesPerSubset = static_cast<uint8_t>(values)};
            count += bits != 0 && endpointRange >= kFirstEndpointRange ? 1 : 0;
        }
    }
    list.insert(list.end(), found.begin(), found.begin() + static_cast<std::ptrdiff_t>(count));
}

Buffer<Configuration> listConfigurations(Extent block) {
    std::array<std::array<WeightBits, kLongestSide + 1>, kLongestSide + 1> weightBits{};
    for (const std::optional<astc::WeightGrid>& grid : astc::kFlatGrids) {
        if (grid && astc::hasLegalSize(*grid))
            weightBits[grid->width][grid->height][grid->planes - 1][grid->range] = static_cast<uint8_t>(grid->bits);
    }
    const std::vector<Coloring> colorings = listColorings();
    Buffer<Configuration> list;
    constexpr size_t kLongestList = 10311;
    list.reserve(kLongestList);
    for (uint32_t width = kShortestGridSide; width <= block.width; ++width) {
        for (uint32_t height = kShortestGridSide; height <= block.height && width * height <= astc::kMostWeights;
             ++height)
            appendGrid(list, {width, height}, weightBits[width][height], colorings);
    }
    return list;
}

} // namespace

std::span<const Configuration> configurationsOf(unsigned sizeIndex) {
    static std::array<Once<Buffer<Configuration>>, kBlockSizes.size()> lists;
    return lists[sizeIndex].get([&] { return listConfigurations(kBlockSizes[sizeIndex]); });
}

// A counting sort, which keeps the order of the list within each group.
Groups::Groups(std::span<const Configuration> configurations, Extent block) : members_(configurations.size()) {
    Buffer<uint16_t> groupOf(configurations.size());
    for (size_t index = 0; index < configurations.size(); ++index) {
        groupOf[index] = static_cast<uint16_t>(numberOf(keysOf(configurations[index], block)));
        ++starts_[groupOf[index]];
    }
    for (size_t group = 1; group < starts_.size(); ++group)
        starts_[group] += starts_[group - 1];
    for (size_t index = configurations.size(); index-- > 0;)
        members_[--starts_[groupOf[index]]] = static_cast<uint16_t>(index);
}

const Groups& groupsOf(unsigned sizeIndex) {
    static std::array<Once<Groups>, kBlockSizes.size()> groups;
    return groups[sizeIndex].get([&] { return Groups(configurationsOf(sizeIndex), kBlockSizes[sizeIndex]); });
}

std::span<const uint16_t> seedsOf(unsigned sizeIndex, unsigned subsets) {
    static std::array<std::array<Once<std::vector<uint16_t>>, kMostSubsets - 1>, kBlockSizes.size()> lists;
    return lists[sizeIndex][subsets - 2].get([&] { return astc::distinctSeeds(kBlockSizes[sizeIndex], subsets); });
}

} // namespace texscope::xuastc
