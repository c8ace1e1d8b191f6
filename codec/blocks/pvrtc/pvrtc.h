// PVRTC (chapter "PVRTC Compressed Texture Image Formats", section "PVRTC1 4bpp word encoding"). The specification
// calls a block a word, and its selectors modulation data.
//
//     Bits  0 to 31   a selector of two bits for each of 4×4 texels, row by row
//          32         mode, which changes what the selectors mean
//          33 to 46   colour A: RGB554, or ARGB3443 if it is translucent
//          47         in PVRTC1, whether A is opaque; in PVRTC2, the hard flag
//          48 to 62   colour B: RGB555, or ARGB3444
//          63         whether B is opaque; in PVRTC2, whether both are
//
// A block does not decode on its own. The colours of all blocks make two small images, A and B, which wrap round at
// the edges and are enlarged bilinearly. A selector then blends the two enlarged images at its texel. PVRTC2's hard
// flag turns the enlarging off between the centres of four blocks (section "Hard transition flag").
//
// At 2 bits a texel, a block covers 8×4 texels with the same colours and 32 bits of selectors (section "PVRTC1 2bpp
// color modulation").

#pragma once

#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kPvrtc1RgbFormat;
extern const BlockFormat kPvrtc1RgbaFormat;
extern const BlockFormat kPvrtc2RgbFormat;
extern const BlockFormat kPvrtc2RgbaFormat;
/// With blocks of 8×4 texels.
extern const BlockFormat kPvrtc1Rgb2BitFormat;
extern const BlockFormat kPvrtc1Rgba2BitFormat;
extern const BlockFormat kPvrtc2Rgba2BitFormat;

namespace pvrtc {

enum class End : uint8_t { A, B };

/// One block's sample of one image, as stored.
struct Color {
    Rgba stored;
    bool isOpaque;
};

/// The bits that each channel of a colour has.
[[nodiscard]] constexpr std::array<unsigned, 4> channelBits(End end, bool isOpaque) {
    const unsigned bits = isOpaque ? 5 : 4;
    return {bits, bits, end == End::A ? bits - 1 : bits, isOpaque ? 0U : 3U};
}

/// Colour channels are widened to five bits first, so this differs from `widen`.
[[nodiscard]] constexpr uint8_t widenColor(uint32_t value, unsigned bits) {
    return widen(widen(value, bits, 5), 5);
}

/// PVRTC2 sets the low bit of B's alpha, so that a translucent block can reach 255.
[[nodiscard]] constexpr uint8_t alpha4(uint32_t value, End end, unsigned version) {
    return static_cast<uint8_t>(value << 1 | (version == 2 && end == End::B ? 1 : 0));
}

/// In five bits for each colour channel and four for alpha.
[[nodiscard]] Rgba to5554(Color color, End end, unsigned version);
[[nodiscard]] Rgba to8888(Color color, End end, unsigned version);

[[nodiscard]] uint64_t packVersion1(Color a, Color b, uint32_t selectors);
/// With the hard flag, so that the block's colours do not bleed. Both colours are opaque, or neither is.
[[nodiscard]] uint64_t packVersion2(Color a, Color b, uint32_t selectors);

/// The blocks across and down that the bytes hold, padding included.
[[nodiscard]] Extent storedBlocks(const BlockView& blocks);

/// Where PVRTC1 stores a block (section "PVRTC1 4bpp word offset calculation"). Both counts are powers of two.
[[nodiscard]] constexpr size_t mortonIndex(uint32_t x, uint32_t y, uint32_t across, uint32_t down) {
    // Squares as large as the shorter side are interleaved, and follow each other along the longer one.
    const uint32_t side = std::min(across, down);
    const uint32_t inSquare = side - 1;
    return size_t{(x | y) & ~inSquare} * side + (spreadBits(x & inSquare) << 1 | spreadBits(y & inSquare));
}

/// For each column (or row) of a block: how many quarters come from the block before, its own and the one after.
inline constexpr std::array<std::array<uint8_t, 3>, 4> kQuarters = {{{2, 2, 0}, {1, 3, 0}, {0, 4, 0}, {0, 3, 1}}};

/// A PVRTC1 surface as GPUs and containers need it, with at least 2×2 blocks. The padding repeats the real blocks.
[[nodiscard]] ByteBuffer padToTwoBlocks(const BlockView& blocks);

} // namespace pvrtc
} // namespace texscope
