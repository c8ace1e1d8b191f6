#pragma once

#include "payload/crn/palettes.h"
#include "payload/stream_fault.h"
#include "payload/trace.h"

namespace texscope::crn {

/// One mip level: a single stream that holds all faces in turn.
struct LevelInput {
    Bytes file;
    ByteRange range;
    uint32_t blocksAcross = 0;
    uint32_t blocksDown = 0;
    uint32_t faces = 1;
};

/// Writes the blocks of the input's last face to `blocks`, which has room for them. Unless `written` is empty, it
/// sets that to 1 for each block that it writes.
Status decodeLastFace(const Palettes& palettes, const LevelInput& input, MutableBytes blocks,
                      MutableBytes written = {});

/// Counts the level's symbols and its use of each palette entry into the statistics that `readPalettes` began.
Result<StreamEnd> measureLevel(const Palettes& palettes, const LevelInput& input, Statistics& statistics);

/// `statistics` are those that `readPalettes` began.
[[nodiscard]] Trace traceLastFace(const Palettes& palettes, const LevelInput& input, const Statistics& statistics);

} // namespace texscope::crn
