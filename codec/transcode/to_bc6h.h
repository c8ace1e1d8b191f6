#pragma once

#include "document/symbolic_surface.h"
#include "transcode/options.h"

namespace texscope {

/// Unsigned BC6H from an HDR surface, without its alpha (docs/bc6h.md). Of the options, only `highQuality` counts, and
/// only where `isBc6hModelled`. UASTC HDR 4×4 fails as damaged if it has legal ASTC that is not of that codec.
Result<BlockImage> transcodeToBc6h(const NativeSurface& surface, const TranscodeOptions& options, Progress& progress);

/// Whether the blocks only model Basis Universal's, which is so for the two 6×6 codecs. From UASTC HDR 4×4 they are
/// identical, and any other surface is re-encoded.
[[nodiscard]] bool isBc6hModelled(const NativeSurface& surface);

} // namespace texscope
