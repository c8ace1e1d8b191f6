#pragma once

#include "blocks/block_format.h"
#include "payload/symbolic_surface.h"

namespace texscope {

struct Strip;

/// A format that a texture can be turned into.
struct Target {
    std::string_view name;     ///< On the command line.
    const BlockFormat* format; ///< Null for `native`, whose format is the file's.
    std::string_view summary;  ///< Where it is used.
    void (*fromEtc1s)(const etc1s::Surface&, const Strip&);
    void (*fromUastc)(const uastc::Surface&, const Strip&);
};

[[nodiscard]] std::span<const Target> allTargets();
[[nodiscard]] const Target* findTarget(std::string_view name);
[[nodiscard]] const Target& rgba32Target();

/// The format that `transcode` would give, or why the target cannot be had from this surface.
Result<const BlockFormat*> formatFor(const SymbolicSurface& surface, const Target& target);

Result<BlockImage> transcode(const SymbolicSurface& surface, const Target& target, Progress& progress);

/// The `rgba32` target as an image.
Result<Image> decodeTexels(const SymbolicSurface& surface, Progress& progress);

} // namespace texscope
