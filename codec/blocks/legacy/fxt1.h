#pragma once

#include "blocks/block_bits.h"
#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kFxt1Format;
extern const BlockFormat kFxt1RgbaFormat;

/// Blocks of 8×4, as two halves of 4×4.
namespace fxt1 {

/// Two 565 colours, and for each texel, row by row, two bits that count from the first to the second.
struct Half {
    uint32_t first;
    uint32_t second;
    uint32_t steps;
};

/// An opaque block in the mode CC_MIXED. Without `right`, that half repeats the left one's last column.
[[nodiscard]] Bits128 packMixed(Half left, std::optional<Half> right);

} // namespace fxt1
} // namespace texscope
