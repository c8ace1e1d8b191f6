#pragma once

#include "blocks/block_format.h"
#include "document/symbolic_surface.h"
#include "transcode/options.h"

namespace texscope {

struct Strip;

/// Which codecs Basis Universal lets put their alpha into a format that has none.
enum class AlphaToOpaque : uint8_t { Never, FromEtc1s, FromBoth };

/// A format that a texture can be turned into. Each is defined beside its transcodes, and has a row in
/// target_table.cpp. Only those of `allTargets` are used, so their addresses tell them apart.
struct Target {
    std::string_view name;     ///< On the command line.
    const BlockFormat* format; ///< Null for `native`, whose format is the file's.
    std::string_view summary;  ///< Where it is used.
    void (*fromEtc1s)(const etc1s::IndexedSurface&, const Strip&);
    void (*fromUastc)(const uastc::PackedSurface&, const Strip&);
    AlphaToOpaque alphaToOpaque = AlphaToOpaque::Never;
    std::string_view variant{}; ///< Tells apart targets that share a format.
};

[[nodiscard]] std::span<const Target> allTargets();
[[nodiscard]] const Target* findTarget(std::string_view name);
[[nodiscard]] const Target& rgba32Target();
/// The one that shows a file as it is: `native` for a file that has a format, and otherwise `rgba32`.
[[nodiscard]] const Target& ownTargetOf(const BlockFormat* nativeFormat);
/// Whether the target comes from our block encoders, because the file holds GPU blocks of another format.
[[nodiscard]] bool isReencoded(const SymbolicSurface& surface, const Target& target);

/// `wanted`, with every option that has no say in this transcode put back to its default.
[[nodiscard]] TranscodeOptions optionsInEffect(const SymbolicSurface& surface, const Target& target,
                                               const TranscodeOptions& wanted);

/// For each channel that the target stores, the channel of the texture that it carries.
[[nodiscard]] ChannelMap channelsCarried(const SymbolicSurface& surface, const Target& target,
                                         const TranscodeOptions& options);

/// The format that `transcode` would give, or why the target cannot be had from this surface.
Result<const BlockFormat*> formatFor(const SymbolicSurface& surface, const Target& target,
                                     const TranscodeOptions& options = {});

Result<BlockImage> transcode(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& options,
                             Progress& progress);

/// One piece of a transcode from ETC1S or UASTC that `formatFor` allows.
void transcodeStrip(const SymbolicSurface& surface, const Target& target, const Strip& strip);

/// The `rgba32` target as an image.
Result<Image> decodeTexels(const SymbolicSurface& surface, Progress& progress);

} // namespace texscope
