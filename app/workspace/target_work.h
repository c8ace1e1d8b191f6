#pragma once

#include "encode/trial.h"
#include "io/reports/target_report.h"
#include "workspace/maps.h"
#include "workspace/picture.h"
#include "workspace/subject.h"

#include <QString>

/// What the background jobs compute for one target.
namespace texscope {

/// An encode of the source, which gets a tile beside those of other codecs.
struct Rival {
    QString title;
    /// Null while the first one is made, or if `failure` says why there is none.
    std::shared_ptr<const Trial> trial{};
    std::string failure{};
    bool isOutdated = false; ///< Another is being made.

    bool operator==(const Rival&) const = default;
};

struct TargetResult {
    TargetFigures figures;
    /// Kept only where there is a tile. While a rival's `figures` are awaited, they show its previous encode.
    std::optional<Picture> picture{};
    std::vector<std::optional<Picture>> companions{};
    std::shared_ptr<const Map> map{};
    /// What `figures.appraisal` was asked for, and the mode that `map` was.
    Measures measured{};
    ViewMode mapped = ViewMode::Plain;
    /// Set for a rival, which has a file of its own.
    std::shared_ptr<const Subject> subject{};
};

/// Without `gpuFormats` it makes no pictures.
[[nodiscard]] TargetResult transcodeAndScore(const Subject& subject, const Recipe& recipe,
                                             const std::optional<ChannelMap>& counted,
                                             const std::optional<GpuFormats>& gpuFormats, Progress& progress);

/// Scores the surface of `document` that stands where `beside` does, against the same source.
[[nodiscard]] TargetResult scoreRival(const std::shared_ptr<const Document>& document, const Subject& beside,
                                      TargetFigures figures, const GpuFormats& gpuFormats, Progress& progress);

/// Adds the measures that a scored result lacks, and the map of `mode`.
[[nodiscard]] TargetResult withAppraisal(TargetResult result, const Subject& subject, const Measures& wanted,
                                         ViewMode mode, Progress& progress);

[[nodiscard]] bool covers(const Measures& measured, const Measures& wanted);

} // namespace texscope
