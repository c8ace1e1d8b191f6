// FXT1 (the OpenGL extension 3DFX_texture_compression_FXT1). A block of 128 bits covers 8×4 texels, as two halves of
// 4×4. From bit 0 come the selectors of the left half, row by row, then those of the right, and then colours in RGB555.
// The top bits choose the mode:
//
//     00   CC_HI      3-bit selectors. Seven colours on one line, and transparent
//     010  CC_CHROMA  2-bit selectors. Four unrelated colours
//     011  CC_ALPHA   2-bit selectors. Three colours with 5-bit alpha: as they are and transparent, or, with bit 124,
//                     as a line for each half, which both end at the middle colour
//     1    CC_MIXED   2-bit selectors. Two endpoints for each half, the second with a sixth bit of green: four colours
//                     on a line, or, with bit 124, three and transparent

#pragma once

#include "blocks/block_bits.h"
#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kFxt1Format;
extern const BlockFormat kFxt1RgbaFormat;

namespace fxt1 {

/// Two endpoints in RGB565, and a selector of two bits for each texel, row by row.
struct Half {
    uint32_t first;
    uint32_t second;
    uint32_t selectors;
};

/// An opaque block in the mode CC_MIXED. Without `right`, that half repeats the left one's last column.
[[nodiscard]] Bits128 packMixed(Half left, std::optional<Half> right);

} // namespace fxt1
} // namespace texscope
