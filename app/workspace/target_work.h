#pragma once

#include "encode/trial.h"
#include "io/reports/target_report.h"
#include "workspace/maps.h"
#include "workspace/picture.h"
#include "workspace/prepared_surface.h"

#include <QString>

/// What the background jobs compute for one target.
namespace texscope {

/// One codec's encode of a plain image, which gets a tile beside those of the other codecs.
struct ComparedEncode {
    QString title;
    /// Null while the first one is made, or if `failure` says why there is none.
    std::shared_ptr<const Trial> trial{};
    std::string failure{};
    bool isOutdated = false; ///< Another is being made.

    bool operator==(const ComparedEncode&) const = default;
};

struct TargetResult {
    TargetFigures figures;
    /// Kept only where there is a tile. While an encode's `figures` are awaited, these show the one before it.
    std::optional<Picture> picture{};
    std::vector<std::optional<Picture>> siblings{};
    std::shared_ptr<const SurfaceMap> map{};
    /// What `figures.appraisal` was asked for, and the mode that `map` was.
    Measures measured{};
    ViewMode mapMode = ViewMode::Plain;
    /// Set for an encode, which has a file of its own.
    std::shared_ptr<const PreparedSurface> ownSurface{};

    [[nodiscard]] bool isOfEncode() const { return !figures.title.empty(); }
};

/// Without `gpuFormats` it makes no pictures.
[[nodiscard]] TargetResult transcodeAndScore(const PreparedSurface& surface, const Recipe& recipe,
                                             const std::optional<ChannelMap>& counted,
                                             const std::optional<GpuFormats>& gpuFormats, Progress& progress);

/// Scores the surface of `document` that has the image and level of `inspected`, against the same source.
[[nodiscard]] TargetResult scoreEncode(const std::shared_ptr<const Document>& document,
                                       const PreparedSurface& inspected, TargetFigures figures,
                                       const GpuFormats& gpuFormats, Progress& progress);

/// Adds the measures that a scored result lacks, and the map of `mode`.
[[nodiscard]] TargetResult withAppraisal(TargetResult result, const PreparedSurface& surface, const Measures& wanted,
                                         ViewMode mode, Progress& progress);

[[nodiscard]] bool covers(const Measures& measured, const Measures& wanted);

} // namespace texscope
