#pragma once

#include "quality/comparison.h"

namespace texscope {

/// The PSNR that a least quality is demanded of. It is that of the use, so a format does not pass by dropping a
/// channel. Only where the dropping is meant is it that of the channels kept:
/// - a transcoder's option picks the channels, or
/// - the picture is grey, and the format keeps one of its three equal colours and drops nothing else.
[[nodiscard]] double gatedPsnr(const Score& score, const TranscodeOptions& inEffect, const Reference& reference);

} // namespace texscope
