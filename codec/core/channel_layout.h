#pragma once

#include "core/image.h"

#include <optional>
#include <string>
#include <string_view>

namespace texscope {

/// The source of red, green, blue and alpha: a channel, `kZero` or `kOne`.
using Swizzle = std::array<uint8_t, 4>;
inline constexpr uint8_t kZero = 4, kOne = 5;
inline constexpr Swizzle kNoSwizzle = {kRed, kGreen, kBlue, kAlpha};

/// From four of the letters r, g, b, a, 0 and 1.
[[nodiscard]] std::optional<Swizzle> parseSwizzle(std::string_view letters);
[[nodiscard]] std::string lettersOf(Swizzle swizzle);
/// `first`, and then `second` on its result.
[[nodiscard]] Swizzle chained(Swizzle first, Swizzle second);

/// What follows the swizzle. The shader knows these by their numbers.
enum class ChannelCoding : uint8_t {
    Plain,
    NormalXy,      ///< Blue is the Z that makes red and green a unit vector.
    CrunchYcc,     ///< Cb in red, Cr in green and luma in alpha.
    BticUvay,      ///< Chroma in red and green, the alpha or the chroma's scale in blue, and luma in alpha.
    BticUvayYcbcr, ///< The same, where the chroma is that of YCbCr.
    BticUvayRct,   ///< The same, where it is that of the reversible colour transform.
    Ycocg,         ///< Co in red, Cg in green, the alpha in blue and luma in alpha.
    ScaledYcocg,   ///< The same, but opaque: blue holds what the chroma has been multiplied by.
    AlphaExponent, ///< Opaque, with the colour divided by its largest channel, which is in alpha.
};

/// What a shader must do to stored values to get the picture back.
struct ChannelLayout {
    Swizzle swizzle = kNoSwizzle;
    ChannelCoding coding = ChannelCoding::Plain;

    bool operator==(const ChannelLayout&) const = default;
    [[nodiscard]] bool isPlain() const { return *this == ChannelLayout{}; }
    /// Whether each restored channel needs several stored ones.
    [[nodiscard]] bool mixesChannels() const { return coding > ChannelCoding::NormalXy; }
    [[nodiscard]] Rgba restore(Rgba stored) const;
    /// The inverse of `restore`, for a swizzle or crunch's chroma. A channel that nothing reads becomes 0.
    [[nodiscard]] Rgba store(Rgba texel) const;
    /// Such as "the swizzle agb1".
    [[nodiscard]] std::string describe() const;
};

[[nodiscard]] Image restored(Image stored, const ChannelLayout& layout);

} // namespace texscope
