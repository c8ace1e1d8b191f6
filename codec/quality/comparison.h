#pragma once

#include "quality/reference.h"
#include "transcode/shipment.h"

namespace texscope {

/// With a source, the two steps that a target's loss comes from, as PSNR.
struct Losses {
    double encoder = 0;   ///< The file's own decode against the source.
    double transcode = 0; ///< The target against the file's own decode.
};

/// One target of one surface, transcoded and scored.
struct Comparison {
    Shipment shipment;
    ChannelMap carried;  ///< The texture's channel in each of the shipment's.
    ChannelMap channels; ///< The reference's channel that each is held against.
    Score score;
    std::optional<Losses> losses;
    double transcodeSeconds = 0;
};

/// The window and the command line both get their figures here. `counted` stands in for the reference's own.
Result<Comparison> compare(const SymbolicSurface& surface, const Recipe& recipe, const Reference& reference,
                           Progress& progress, const std::optional<ChannelMap>& counted = {});

} // namespace texscope
