#pragma once

#include "document/payload.h"
#include "quality/reference.h"
#include "transcode/recipe.h"

namespace texscope {

/// With a source, the two steps that a target's loss comes from, as PSNR.
struct Losses {
    double encoder = 0;   ///< The file's own decode against the source.
    double transcode = 0; ///< The target against the file's own decode.
};

/// One target of one surface, transcoded and scored.
struct Comparison {
    TranscodedSurface transcoded;
    ChannelMap carried;  ///< For each channel of the target, the channel of the texture that it carries.
    ChannelMap channels; ///< For each channel of the target, the one of the reference that it is scored against.
    Score score;
    std::optional<Losses> losses;
    double transcodeSeconds = 0;
};

/// The window and the command line both get their figures here. If `counted` is given, it takes the place
/// of `Reference::counted`.
Result<Comparison> compare(const SymbolicSurface& surface, const Recipe& recipe, const Reference& reference,
                           Progress& progress, const std::optional<ChannelMap>& counted = {});

/// Whether a surface's scores mean anything. A damaged surface's own decode is damaged too, and would call it perfect.
/// A source does tell how wrong it is, but not if the score would be of the colour that lost blocks are filled with.
[[nodiscard]] bool isScorable(const std::optional<Damage>& damage, const Reference& reference);

/// The GPU memory of every level, face, layer and frame of the texture that `image` belongs to, with the same recipe.
[[nodiscard]] uint64_t gpuBytesOfTexture(const TranscodedSurface& transcoded, const Document& document, uint32_t image);

} // namespace texscope
