#pragma once

#include "quality/normal_map.h"
#include "quality/reference.h"

/// Finds out from the texels what a texture is for, and where it keeps its channels.
namespace texscope {

/// What a file says of one of its images.
struct StatedChannels {
    ChannelLayout layout{};
    AlphaMode alphaMode = AlphaMode::Straight;
    uint32_t stored = 4; ///< How many of red, green, blue and alpha it stores, in that order.
};

/// Sets the layout, the use and the needs of a reference that is the file's own decode. `kind` is what the texture
/// looks like, at a level that is large enough to tell.
void inferFromOwnDecode(Reference& reference, const StatedChannels& stated, NormalMapKind kind);

/// Sets them again, once `reference.image` is a source's. `kind` is what that source looks like at its full size.
void inferFromSource(Reference& reference, const StatedChannels& stated, NormalMapKind kind);

/// Whether red, green and blue are the same throughout, but for the noise of compression.
[[nodiscard]] bool isGrey(const Image& image);

} // namespace texscope
