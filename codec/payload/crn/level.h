#pragma once

#include "payload/crn/codebooks.h"
#include "payload/stream_fault.h"
#include "payload/trace.h"

namespace texscope::crn {

/// One mip level: a single stream that holds all faces in turn, so a face is reached only through those before it.
struct LevelInput {
    Bytes file;
    ByteRange range;
    uint32_t blocksAcross = 0;
    uint32_t blocksDown = 0;
    uint32_t faces = 1; ///< How many to read, from the first.
};

/// Writes the blocks of the input's last face to `blocks`, which has room for them. Unless `written` is empty, it
/// sets that to 1 for each block that it writes.
Status decodeLastFace(const Codebooks& codebooks, const LevelInput& input, MutableBytes blocks,
                      MutableBytes written = {});

/// Counts the level's symbols and its use of each codebook entry into the statistics that `readCodebooks` began.
Result<StreamEnd> measureLevel(const Codebooks& codebooks, const LevelInput& input, Statistics& statistics);

/// `statistics` are those that `readCodebooks` began.
[[nodiscard]] Trace traceLastFace(const Codebooks& codebooks, const LevelInput& input, const Statistics& statistics);

} // namespace texscope::crn
