#pragma once

#include "document/writing/marks.h"
#include "transcode/target.h"

namespace texscope {

struct CarriedMarks {
    Marks marks;
    /// A sentence for each mark that the transcode itself has made untrue.
    std::vector<std::string> warnings;
};

/// What a surface's marks become in a target, which may move its channels or drop them. `formatFor` must allow the
/// transcode, and `format` is its result.
[[nodiscard]] CarriedMarks carryMarks(const Marks& marks, const SymbolicSurface& surface, const Target& target,
                                      const TranscodeOptions& options, const BlockFormat& format);

} // namespace texscope
