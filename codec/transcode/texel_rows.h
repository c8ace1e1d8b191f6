#pragma once

#include "document/symbolic_surface.h"
#include "transcode/strip.h"

namespace texscope {

/// What a 4×4 block gets below the last row of the picture.
enum class Below : uint8_t {
    Usual,   ///< That row again. Blocks of 4×4 and deblocked ones give their padding.
    Padding, ///< What the file's blocks decode to there, and then the last row of that.
};

/// Some rows of 4×4 blocks of a surface of XUASTC, plain ASTC or XUBC7, decoded for a target's encoder.
class TexelRows {
public:
    TexelRows(const NativeSurface& surface, RowRange rows, const TranscodeOptions& options, Below below = Below::Usual);
    TexelRows(const NativeSurface& surface, const Strip& strip, Below below = Below::Usual)
        : TexelRows(surface, strip.rows, strip.options, below) {}

    /// `x` and `y` count the blocks of the whole surface.
    [[nodiscard]] BlockTexels blockAt(uint32_t x, uint32_t y) const;

    /// Of the whole surface, as the loops of strip.h expect.
    const uint32_t width;
    const uint32_t height;

private:
    Image texels_; ///< As wide as the file's blocks.
    uint32_t firstRow_ = 0;
    uint32_t lastRow_ = 0;
};

[[nodiscard]] inline BlockTexels blockAt(const TexelRows& rows, size_t index) {
    const size_t blocksAcross = divideRoundingUp(rows.width, 4);
    return rows.blockAt(static_cast<uint32_t>(index % blocksAcross), static_cast<uint32_t>(index / blocksAcross));
}

[[nodiscard]] inline BlockTexels alphaAsGrey(BlockTexels texels) {
    for (Rgba& texel : texels)
        texel.fill(texel[kAlpha]);
    return texels;
}

} // namespace texscope
