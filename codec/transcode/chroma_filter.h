#pragma once

#include "payload/etc1s/surface.h"
#include "transcode/bc7_mode5.h"

namespace texscope {

/// ETC1S has one hue a block, which shows as squares at coloured edges. Where a block's chroma differs from a
/// neighbour's, this keeps the luma of `color` and interpolates chroma between block centres.
class ChromaFilter {
public:
    explicit ChromaFilter(const etc1s::Surface& surface) : surface_(surface) {}

    /// To any row of blocks the first time, and then to each next one.
    void moveTo(uint32_t y);
    [[nodiscard]] bool hasEdge(uint32_t x) const { return edges_[x] > 0; }
    /// For a block that has an edge.
    [[nodiscard]] mode5::Color apply(uint32_t x, const mode5::Color& color) const;

private:
    /// The two chromas of a row's base colours. The surface's edge repeats.
    using Row = std::array<std::vector<int16_t>, 2>;
    void load(Row& row, uint32_t y) const;

    const etc1s::Surface& surface_;
    std::array<Row, 3> rows_;
    std::vector<int16_t> edges_;
};

} // namespace texscope
