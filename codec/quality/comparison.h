#pragma once

#include "container/document.h"
#include "quality/psnr.h"
#include "transcode/shipment.h"

namespace texscope {

/// What targets are held against.
struct Reference {
    std::shared_ptr<const Image> image; ///< Lined up with the stored rows.
    bool isSource = false;              ///< Otherwise it is the file's own decode.
    bool hasAlpha = false;
};

Result<Reference> referenceFromDecode(const SymbolicSurface& surface, Progress& progress);

/// Fails if the sizes differ. The source of a y-flipped texture is flipped to match.
Result<Reference> referenceFromSource(const Document& document, Extent extent, std::shared_ptr<const Image> source);

/// One target of one surface, transcoded and scored.
struct Comparison {
    Shipment shipment;
    ChannelMap channels;
    Score score;
    double transcodeSeconds = 0;
};

/// For each channel of the texture, the channel of the reference that it is held against.
inline constexpr ChannelMap kEveryChannel = {kRed, kGreen, kBlue, kAlpha};

/// The window and the command line both get their figures here.
Result<Comparison> compare(const SymbolicSurface& surface, const Recipe& recipe, const Reference& reference,
                           Progress& progress, const ChannelMap& counted = kEveryChannel);

} // namespace texscope
