// The two tables of the section "Block Mode". The eleven bits give the size of the weight grid, the range of its
// weights and whether there is a second plane. Their two lowest say which half of a table applies.

#include "blocks/astc/layout.h"

namespace texscope::astc {
namespace {

struct GridSize {
    unsigned width = 0;
    unsigned height = 0;
    unsigned depth = 1;
    /// The size has taken the two bits that otherwise ask for a second plane and for high precision.
    bool takesTopBits = false;
};

constexpr std::optional<GridSize> flatSizeOf(unsigned mode) {
    const unsigned a = bitsOf(mode, 5, 2);
    const unsigned b = bitsOf(mode, 7, 2);
    if (bitsOf(mode, 0, 2) != 0) {
        switch (bitsOf(mode, 2, 2)) {
        case 0:
            return GridSize{b + 4, a + 2};
        case 1:
            return GridSize{b + 8, a + 2};
        case 2:
            return GridSize{a + 2, b + 8};
        default:
            return b < 2 ? GridSize{a + 2, b + 6} : GridSize{b, a + 2};
        }
    }
    switch (b) {
    case 0:
        return GridSize{12, a + 2};
    case 1:
        return GridSize{a + 2, 12};
    case 2:
        return GridSize{a + 6, bitsOf(mode, 9, 2) + 6, 1, true};
    default:
        if (a >= 2)
            return std::nullopt;
        return a == 0 ? GridSize{6, 10} : GridSize{10, 6};
    }
}

constexpr std::optional<GridSize> volumeSizeOf(unsigned mode) {
    const unsigned a = bitsOf(mode, 5, 2);
    const unsigned b = bitsOf(mode, 7, 2);
    if (bitsOf(mode, 0, 2) != 0)
        return GridSize{a + 2, b + 2, bitsOf(mode, 2, 2) + 2};
    const unsigned top = bitsOf(mode, 9, 2);
    switch (b) {
    case 0:
        return GridSize{6, top + 2, a + 2, true};
    case 1:
        return GridSize{a + 2, 6, top + 2, true};
    case 2:
        return GridSize{a + 2, top + 2, 6, true};
    default:
        if (a == 3)
            return std::nullopt;
        return GridSize{a == 0 ? 6U : 2U, a == 1 ? 6U : 2U, a == 2 ? 6U : 2U};
    }
}

constexpr WeightGrids gridsOf(std::optional<GridSize> (*sizeOf)(unsigned mode)) {
    WeightGrids grids{};
    for (unsigned mode = 0; mode < grids.size(); ++mode) {
        const unsigned upperRangeBits = bitsOf(mode, 0, 2) != 0 ? bitsOf(mode, 0, 2) : bitsOf(mode, 2, 2);
        const std::optional<GridSize> size = sizeOf(mode);
        if (upperRangeBits == 0 || !size)
            continue;
        const unsigned rho = upperRangeBits << 1 | bitsOf(mode, 4, 1);
        const bool isPrecise = !size->takesTopBits && bitsOf(mode, 9, 1) != 0;
        const bool hasSecondPlane = !size->takesTopBits && bitsOf(mode, 10, 1) != 0;
        WeightGrid grid{.width = size->width,
                        .height = size->height,
                        .depth = size->depth,
                        .planes = hasSecondPlane ? 2U : 1U,
                        .range = static_cast<RangeIndex>(rho - 2 + (isPrecise ? kRangesPerPrecision : 0))};
        grid.bits = kRanges[grid.range].sequenceBits(grid.count());
        grids[mode] = grid;
    }
    return grids;
}

} // namespace

constexpr WeightGrids kFlatGrids = gridsOf(flatSizeOf);
constexpr WeightGrids kVolumeGrids = gridsOf(volumeSizeOf);

} // namespace texscope::astc
