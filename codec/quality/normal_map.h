#pragma once

#include "core/channel_layout.h"

namespace texscope {

/// Where a normal map has its X and Y.
enum class NormalMapKind : uint8_t {
    None,
    GreyAndAlpha,
    Xyz,
    RedAndGreen,   ///< With nothing in blue.
    AlphaAndGreen, ///< With red at 0 or 255, as in "DXT5nm".
};

/// A guess from a sample of the texels, each restored by `layout`: normals are unit vectors that point out of the
/// surface, and on average straight out.
[[nodiscard]] NormalMapKind normalMapKindOf(const Image& image, const ChannelLayout& layout = {});

/// Whether red, green and blue are the same, but for the noise of compression.
[[nodiscard]] bool isNearlyGrey(Rgba texel);

/// The angle between the normals of two texels, in degrees. Without `hasZ`, Z follows from X and Y.
[[nodiscard]] double degreesBetween(Rgba a, Rgba b, bool hasZ);

} // namespace texscope
