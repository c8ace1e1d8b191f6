#pragma once

#include "blocks/block_format.h"

namespace texscope {

extern const BlockFormat kPvrtc1RgbFormat;
extern const BlockFormat kPvrtc1RgbaFormat;
extern const BlockFormat kPvrtc2RgbFormat;
extern const BlockFormat kPvrtc2RgbaFormat;
/// With words of 8×4 texels.
extern const BlockFormat kPvrtc1Rgb2BitFormat;
extern const BlockFormat kPvrtc1Rgba2BitFormat;
extern const BlockFormat kPvrtc2Rgba2BitFormat;

/// PVRTC at 4 bits a texel. Each word has a sample of two small images, A and B, which are enlarged smoothly, and for
/// each of 4×4 texels, row by row, two bits that blend between them.
namespace pvrtc {

enum class End : uint8_t { A, B };

/// One word's sample of one image, as stored.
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

/// PVRTC2 sets the low bit of B's alpha, so that a translucent word can reach 255.
[[nodiscard]] constexpr uint8_t alpha4(uint32_t value, End end, unsigned version) {
    return static_cast<uint8_t>(value << 1 | (version == 2 && end == End::B ? 1 : 0));
}

/// In five bits for each colour channel and four for alpha.
[[nodiscard]] Rgba to5554(Color color, End end, unsigned version);
[[nodiscard]] Rgba to8888(Color color, End end, unsigned version);

[[nodiscard]] uint64_t packVersion1(Color a, Color b, uint32_t steps);
/// With the hard flag, so that the word's colours do not bleed. Both colours are opaque, or neither is.
[[nodiscard]] uint64_t packVersion2(Color a, Color b, uint32_t steps);

/// The words across and down that the bytes hold, padding included.
[[nodiscard]] Extent storedWords(const BlockView& blocks);

/// Where PVRTC1 stores a word. Both counts are powers of two.
[[nodiscard]] constexpr size_t mortonIndex(uint32_t x, uint32_t y, uint32_t across, uint32_t down) {
    // Squares as large as the shorter side are interleaved, and follow each other along the longer one.
    const uint32_t side = across < down ? across : down;
    const uint32_t inSquare = side - 1;
    return size_t{(x | y) & ~inSquare} * side + (spreadBits(x & inSquare) << 1 | spreadBits(y & inSquare));
}

/// For each column (or row) of a block: how many quarters come from the word before, its own and the one after.
inline constexpr std::array<std::array<uint8_t, 3>, 4> kQuarters = {{{2, 2, 0}, {1, 3, 0}, {0, 4, 0}, {0, 3, 1}}};

/// A PVRTC1 surface as GPUs and containers need it, with at least 2×2 words. The padding repeats the real words.
[[nodiscard]] ByteBuffer padToTwoWords(const BlockView& blocks);

} // namespace pvrtc
} // namespace texscope
