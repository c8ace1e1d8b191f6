// Transcoding: from a symbolic surface to the blocks of a GPU format.
//
// The aim is the bytes that players get, and not the best blocks. So each transcode follows the rule of Basis Universal
// 2.5, even where a slower one would lose less (docs/fidelity.md). A surface is cut into strips, and the target's own
// function fills in each:
//
//   targets/   A file for each family of formats, which opens with its rule and ends with its `Target` rows.
//   tables/    ETC1S can have so few different channels that the best endpoints of all are found at build time.
//   plans/     Those are looked up once for each codebook entry, which leaves a block only its selectors to remap.
//   kernels/   Vector code for the transcodes that have to fit decoded texels, which are mostly those from UASTC.
//   models/    Our own encoders of like quality, where Basis Universal's are heuristics that we do not match to the
//   byte. export/    All surfaces of a texture, transcoded into one file.
#pragma once

#include "blocks/block_format.h"
#include "document/symbolic_surface.h"
#include "transcode/options.h"

namespace texscope {

struct Strip;

/// From which codecs Basis Universal can put alpha, as grey, into a format that has none.
enum class AlphaToOpaque : uint8_t { Never, FromEtc1s, FromAll };

/// From which codecs the high-quality flag changes a target. It never does from ETC1S.
enum class HighQuality : uint8_t { Never, FromBlocks, FromUastcAndBlocks };

/// A format that a texture can be turned into. Each is defined beside its transcodes, and has a row in
/// target_table.cpp. Only those of `allTargets` are used, so their addresses tell them apart.
struct Target {
    std::string_view name;     ///< On the command line.
    const BlockFormat* format; ///< Null for `native`, whose format is the file's.
    std::string_view summary;  ///< Where it is used.
    /// Each transcodes one strip, and is null if Basis Universal has no such transcode.
    void (*fromEtc1s)(const etc1s::IndexedSurface&, const Strip&) = nullptr;
    void (*fromUastc)(const uastc::PackedSurface&, const Strip&) = nullptr;
    /// From XUASTC, plain ASTC LDR and XUBC7, which stand for GPU blocks.
    void (*fromBlocks)(const NativeSurface&, const Strip&) = nullptr;
    AlphaToOpaque alphaToOpaque = AlphaToOpaque::Never;
    HighQuality highQuality = HighQuality::Never;
    std::string_view variant{}; ///< Tells apart targets that share a format.
};

[[nodiscard]] std::span<const Target> allTargets();
[[nodiscard]] const Target* findTarget(std::string_view name);
[[nodiscard]] const Target& rgba32Target();
/// The one that shows a file as it is: `native` for a file that has a format, and otherwise `rgba32`.
[[nodiscard]] const Target& ownTargetOf(const BlockFormat* nativeFormat);
/// Whether the target comes from a transcode of Basis Universal's, if it can be had at all. The file's own blocks do
/// not.
[[nodiscard]] bool isTranscoded(const SymbolicSurface& surface, const Target& target);
/// Whether the target comes from our block encoders, because the file holds GPU blocks with no transcode to it.
[[nodiscard]] bool isReencoded(const SymbolicSurface& surface, const Target& target);

/// Whether the deblocking filter is for this surface at all: it is XUASTC or plain ASTC LDR.
[[nodiscard]] bool canBeDeblocked(const SymbolicSurface& surface);
/// Whether the target is made from deblocked texels. The file's own blocks never are.
[[nodiscard]] bool isDeblocked(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& options);

/// `wanted`, with every option that does not affect this transcode put back to its default.
[[nodiscard]] TranscodeOptions optionsInEffect(const SymbolicSurface& surface, const Target& target,
                                               const TranscodeOptions& wanted);

/// For each channel that the target stores, the channel of the texture that it carries.
[[nodiscard]] ChannelMap channelsCarried(const SymbolicSurface& surface, const Target& target,
                                         const TranscodeOptions& options);

/// The format that `transcode` would give, or why the target cannot be had from this surface.
Result<const BlockFormat*> formatFor(const SymbolicSurface& surface, const Target& target,
                                     const TranscodeOptions& options = {});

/// Blocks that the file already holds are shared. Where no transcode starts from them, they are decoded and encoded
/// again.
Result<BlockImage> transcode(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& options,
                             Progress& progress);

/// One strip of a transcode to an LDR target, where `formatFor` allows it and it `isTranscoded`.
void transcodeStrip(const SymbolicSurface& surface, const Target& target, const Strip& strip);

/// The `rgba32` target as an image.
Result<Image> decodeTexels(const SymbolicSurface& surface, Progress& progress, std::optional<bool> deblocking = {});

} // namespace texscope
