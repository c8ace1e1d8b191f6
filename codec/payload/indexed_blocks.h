#pragma once

#include "blocks/block_format.h"

/// What the writers of ETC1S and CRN are given.
namespace texscope {

/// Whether an ETC1 block has a second endpoint, and how the line between its halves runs. With an upright line, the
/// block takes its selector entry mirrored on the diagonal. The values are those that Unity's CRN stores.
enum class Split : uint8_t { None, Across, Upright };

struct IndexedBlock {
    uint16_t endpoint = 0;
    uint16_t secondEndpoint = 0; ///< The same as the first without a split.
    uint16_t selector = 0;
    Split split = Split::None;
};
using IndexedPlane = Grid<IndexedBlock>;

/// A pair of codebooks.
struct IndexedBooks {
    /// The stored fields of each, in their stored order.
    std::vector<std::array<uint8_t, 6>> endpoints;
    std::vector<BlockValues> selectors;
};

/// What is added to `from`, modulo `count`, to get `to`.
[[nodiscard]] constexpr uint32_t deltaBetween(uint32_t from, uint32_t to, size_t count) {
    return to >= from ? to - from : to + static_cast<uint32_t>(count) - from;
}

} // namespace texscope
