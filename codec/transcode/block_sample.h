#pragma once

#include "transcode/target.h"

namespace texscope {

/// What one block of a surface becomes in a target.
struct BlockSample {
    Image texels;
    ByteBuffer bytes; ///< Empty for an uncompressed format.
    BlockFields fields;
};

/// Transcodes only the rows around the block, which is counted in `blockExtentOf(surface)` and must exist.
Result<BlockSample> sampleBlock(const SymbolicSurface& surface, const Target& target, const TranscodeOptions& options,
                                uint32_t blockX, uint32_t blockY);

} // namespace texscope
