#pragma once

#include "quality/comparison.h"

namespace texscope {

/// The PSNR that `--min-psnr` tests. It is that of the use, so a format cannot pass by dropping a channel. It is that
/// of the channels which the format keeps only where dropping the others is intended:
/// - a transcoder's option picks the channels, or
/// - the picture is grey, and the format keeps one of its three equal colours and drops nothing else.
[[nodiscard]] double gatedPsnr(const Score& score, const TranscodeOptions& inEffect, const Reference& reference);

} // namespace texscope
