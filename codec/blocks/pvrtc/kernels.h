#pragma once

#include "blocks/block_format.h"

#include <vector>

/// PVRTC at 4 bits, a row of words at a time, in the widest vector instructions that the processor has.
namespace texscope::pvrtc {

/// Each list has the word that wraps round added at each end.
struct WordRow {
    /// Red and blue, then green and alpha, of A and then of B: in 5554, sixteen bits apart.
    std::array<std::vector<uint32_t>, 4> colors;
    std::vector<uint32_t> steps;
    std::vector<uint32_t> hardness; ///< All ones or 0.
    size_t count = 0;               ///< Without those two.
};

/// `words` has the two that wrap round.
void unpackRow(std::span<const uint64_t> words, unsigned version, WordRow& row);
/// Paints the middle row, in which no word has the mode bit. `alpha` is ORed into each texel's.
void paintRow(const std::array<WordRow, 3>& rows, uint8_t alpha, TexelStrip out);

} // namespace texscope::pvrtc
