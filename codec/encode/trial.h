#pragma once

#include "encode/codec.h"
#include "quality/psnr.h"

namespace texscope {

/// An encode, read back and held against its source.
struct Trial {
    EncodeOptions options;
    std::shared_ptr<const Document> document;
    Score score; ///< Of the first image's largest level.
    /// With Zstandard, for a file whose quality shows only in that size.
    std::optional<uint64_t> packedBytes;
    /// Those, or else the file's.
    uint64_t downloadBytesOf = 0;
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
Result<Trial> searchQuality(const Codec& codec, const SourceTexture& source, EncodeOptions options, Goal goal,
                            Progress& progress);

} // namespace texscope
