#pragma once

#include "blocks/block_format.h"

#include <vector>

/// PVRTC at 4 bits, a row of blocks at a time, in the widest vector instructions that the processor has.
namespace texscope::pvrtc {

/// A list for each field, with an entry for each block. The block that wraps round is added at each end.
struct BlockRow {
    /// The pairs of channels: red and blue, then green and alpha, of A and then of B. In 5554, sixteen bits apart.
    std::array<std::vector<uint32_t>, 4> colors;
    std::vector<uint32_t> selectors;
    std::vector<uint32_t> hardness; ///< All ones where the hard flag is set, and otherwise 0.
    size_t count = 0;               ///< Without the two that wrap round.
};

/// `blocks` has the two that wrap round.
void unpackRow(std::span<const uint64_t> blocks, unsigned version, BlockRow& row);
/// Paints the middle row, in which no block has the mode bit. `alpha` is ORed into each texel's.
void paintRow(const std::array<BlockRow, 3>& rows, uint8_t alpha, TexelStrip out);

} // namespace texscope::pvrtc
