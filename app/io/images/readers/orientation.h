#pragma once

#include "core/grid.h"

namespace texscope::images {

/// How stored rows lie in the picture. The mirroring is of the picture's axes, so it follows the transposing.
struct Orientation {
    bool isTransposed = false;
    bool mirrorsX = false;
    bool mirrorsY = false;

    [[nodiscard]] Extent shown(Extent stored) const {
        return isTransposed ? Extent{stored.height, stored.width} : stored;
    }

    /// The x and y in the picture of a stored texel.
    [[nodiscard]] std::pair<uint32_t, uint32_t> place(uint32_t column, uint32_t row, Extent stored) const {
        const Extent extent = shown(stored);
        const uint32_t x = isTransposed ? row : column;
        const uint32_t y = isTransposed ? column : row;
        return {mirrorsX ? extent.width - 1 - x : x, mirrorsY ? extent.height - 1 - y : y};
    }
};

} // namespace texscope::images
