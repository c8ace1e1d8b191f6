#pragma once

#include "payload/trace.h"
#include "quality/appraisal.h"
#include "workspace/color_scale.h"
#include "workspace/display.h"

namespace texscope {

/// A figure for each texel or block of a surface, in colours.
struct SurfaceMap {
    ViewMode mode;
    QString title;
    QString summary;
    BlockImage colors; ///< A texel for each cell.
    Extent cell;
    ColorScale scale;
    /// The figure of a cell, in words.
    std::function<QString(uint32_t x, uint32_t y)> describe;
};

/// Null unless the mode is a map of quality that the appraisal has.
[[nodiscard]] std::shared_ptr<const SurfaceMap>
qualityMap(ViewMode mode, const std::shared_ptr<const Appraisal>& appraisal, Extent block);

/// Those that a mode shows of a file's own coding.
[[nodiscard]] std::vector<std::shared_ptr<const SurfaceMap>>
fileMaps(ViewMode mode, const std::shared_ptr<const Trace>& trace, Extent block);

/// A texel for each block, whose red is `value(index)`.
[[nodiscard]] BlockImage blockMask(Extent blocks, const std::function<uint8_t(size_t)>& value);

} // namespace texscope
