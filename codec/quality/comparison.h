#pragma once

#include "container/document.h"
#include "quality/psnr.h"
#include "transcode/target.h"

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
    BlockImage blocks;
    ChannelMap channels;
    Score score;
    double transcodeSeconds = 0;
};

/// The window and the command line both get their figures here.
Result<Comparison> compare(const SymbolicSurface& surface, const Target& target, const Reference& reference,
                           Progress& progress);

} // namespace texscope
