#pragma once

#include "blocks/block_format.h"

namespace texscope {

/// In decibels; infinite where the compared values are identical.
struct Score {
    double psnr = 0;
    /// On Rec. 709 luma, or on the first channel where red, green and blue are not all compared.
    double psnrLuma = 0;
    std::array<std::optional<double>, 4> psnrByChannel; ///< By channel of the reference.
};

/// Decodes `blocks` in strips and scores them against a reference of the same size.
Result<Score> scorePsnr(const BlockView& blocks, const Image& reference, const ChannelMap& channels,
                        Progress& progress);

} // namespace texscope
