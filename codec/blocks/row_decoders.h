#pragma once

#include "blocks/block_format.h"

/// The decoders that work on many blocks at once, in the widest vector instructions that the processor has.
namespace texscope {

enum class RowFormat : uint8_t {
    Bc1,
    Bc1Rgba,
    Bc2,
    Bc3,
    Bc4,
    Bc5,
    Bc7,
    Etc,
    Etc2Rgba,
    EacR11,
    EacRg11,
    Atc,
    AtcExplicitAlpha,
    AtcRgba,
    Rgb565,
    Bgr565,
    Rgba4444,
};

void decodeRowsOf(RowFormat format, const BlockView& blocks, RowRange blockRows, TexelStrip out);

template <RowFormat Format>
void decodeRowsAs(const BlockView& blocks, RowRange blockRows, TexelStrip out) {
    decodeRowsOf(Format, blocks, blockRows, out);
}

} // namespace texscope
