#pragma once

#include "encode/codec.h"
#include "quality/psnr.h"

namespace texscope {

/// An encode, read back and scored against its source.
struct Trial {
    EncodeOptions options;
    std::shared_ptr<const Document> document;
    Score score; ///< Of the first image's largest level.
    /// The size after Zstandard. It is set for a file whose own size is the same at every quality.
    std::optional<uint64_t> packedBytes;
    /// `packedBytes` if that is set, and otherwise the size of the file.
    uint64_t downloadBytes = 0;
    double bitsPerTexel = 0;
};

Result<Trial> runTrial(const Codec& codec, const SourceTexture& source, const EncodeOptions& options,
                       Progress& progress);

struct Goal {
    enum class Kind : uint8_t { AtMostBitsPerTexel, AtLeastPsnr };
    Kind kind;
    double value;

    /// No quality brings back a channel that the codec drops, so such a codec is held to the channels that it keeps.
    [[nodiscard]] bool isMetBy(const Trial& trial) const;
};

/// The best quality within a bitrate, or the lowest that reaches a PSNR. If none does, the one that comes nearest.
/// It bisects, which takes size and PSNR to grow with the quality, and so needs at most seven trials.
Result<Trial> searchQuality(const Codec& codec, const SourceTexture& source, EncodeOptions options, Goal goal,
                            Progress& progress);

} // namespace texscope
