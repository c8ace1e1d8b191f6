#pragma once

#include "blocks/block_format.h"

/// Every uncompressed format, from a list of where its channels lie.
namespace texscope {

/// One number in a block.
struct Component {
    enum class Kind : uint8_t { Unsigned, Signed, Float, SharedExponent };
    static constexpr uint8_t kEveryTexel = 255;

    uint32_t firstBit = 0;
    uint32_t bits = 0;
    uint8_t channel = 0;
    Kind kind = Kind::Unsigned;
    double unit = 1;             ///< The stored number that reads as 1.
    uint8_t texel = kEveryTexel; ///< Which texel of a block of two it belongs to, unless they share it.
};

/// `name` and `components` must outlive the format.
[[nodiscard]] BlockFormat plainFormat(std::string_view name, uint32_t blockBytes,
                                      std::span<const Component> components);

extern const BlockFormat kRgba16fFormat;
extern const BlockFormat kRgba32fFormat;

/// An image seen as blocks of `kRgba32fFormat`, sharing its texels.
[[nodiscard]] BlockImage asBlocks(std::shared_ptr<const FloatImage> image);
[[nodiscard]] BlockImage asHalves(const FloatImage& image);

} // namespace texscope
