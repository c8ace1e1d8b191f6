#pragma once

#include "io/target_report.h"
#include "workspace/maps.h"
#include "workspace/picture.h"
#include "workspace/subject.h"

/// What the background jobs compute for one target.
namespace texscope {

struct TargetResult {
    TargetFigures figures;
    /// Kept only where there is a tile. While `figures` are awaited they may still show the previous surface.
    std::optional<Picture> picture{};
    std::vector<std::optional<Picture>> companions{};
    std::shared_ptr<const Map> map{};
    /// What `figures.appraisal` was asked for, and the mode that `map` was.
    Measures measured{};
    ViewMode mapped = ViewMode::Plain;
};

/// Without `gpuFormats` it makes no pictures.
[[nodiscard]] TargetResult transcodeAndScore(const Subject& subject, const Recipe& recipe,
                                             const std::optional<ChannelMap>& counted,
                                             const std::optional<GpuFormats>& gpuFormats, Progress& progress);

/// Adds the measures that a scored result lacks, and the map of `mode`.
[[nodiscard]] TargetResult withAppraisal(TargetResult result, const Subject& subject, const Measures& wanted,
                                         ViewMode mode, Progress& progress);

[[nodiscard]] bool covers(const Measures& measured, const Measures& wanted);

} // namespace texscope
