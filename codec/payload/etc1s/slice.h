#pragma once

#include "payload/etc1s/surface.h"
#include "payload/stream_fault.h"
#include "payload/trace.h"

namespace texscope::etc1s {

struct SliceInput {
    Bytes file;
    ByteRange range;
    /// In a video, the predictor for "above left" means "as in the previous frame".
    bool isVideo = false;
    /// The same slice of the previous frame, with the same size; null for a still or an I-frame.
    const IndexPlane* previousFrame = nullptr;
};

/// Fills `plane`, whose size the caller has set. If `tables` is not empty it is the four slice tables' statistics,
/// and the symbols are counted into them.
Result<StreamEnd> decodeSlice(const Codebooks& codebooks, const SliceInput& input, IndexPlane& plane,
                              std::span<HuffmanStatistics> tables = {});

[[nodiscard]] TracedPlane traceSlice(const Codebooks& codebooks, const SliceInput& input, Extent blocks);

} // namespace texscope::etc1s
