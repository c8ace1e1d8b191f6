#pragma once

#include "transcode/kernels/kernels.h"

#include <vector>

namespace texscope::kernels {

/// The colour of a row of blocks in BC7's mode 5. Each list has `kBatch` spare entries, so that whole vectors can be
/// loaded and stored at the end of the row.
struct Mode5Row {
    explicit Mode5Row(size_t blocks) : firsts(blocks + kBatch), seconds(blocks + kBatch), selectors(blocks + kBatch) {}

    std::vector<int32_t> firsts; ///< Endpoints, with seven bits in each of three bytes.
    std::vector<int32_t> seconds;
    std::vector<int32_t> selectors; ///< Two bits for each texel.
};

/// The chroma of a row of ETC1S base colours, in YCoCg times four. Block x has entry x + 1, and the entries before and
/// after the row repeat its edges. The same spare entries follow.
struct ChromaRow {
    explicit ChromaRow(size_t blocks) : orange(blocks + 2 + kBatch), green(blocks + 2 + kBatch) {}

    std::vector<int32_t> orange; ///< 2 × (red − blue).
    std::vector<int32_t> green;  ///< 2 × green − red − blue.
};

/// Refits those of the `count` blocks of `row` that lie on an edge between hues. `chroma` has the row above, the row
/// itself and the row below.
void filterChroma(const std::array<ChromaRow, 3>& chroma, size_t count, Mode5Row& row);

} // namespace texscope::kernels
