#pragma once

#include "blocks/block_format.h"
#include "core/channel_layout.h"

namespace texscope {

/// In decibels; infinite where the compared values are identical.
struct Score {
    double psnr = 0;
    /// On Rec. 709 luma, or on the first channel where red, green and blue are not all compared.
    double psnrLuma = 0;
    std::array<std::optional<double>, 4> psnrByChannel; ///< By channel of the reference.
    /// Of the colour, with each texel weighted by the reference's alpha.
    std::optional<double> psnrAlphaWeighted;
    double largestError = 0; ///< In any channel, in steps of 0 to 255.

    /// The PSNR over just the channels that `other` has.
    [[nodiscard]] double psnrOverChannelsOf(const Score& other) const;
};

/// Which texels are held against which.
struct Pairing {
    ChannelMap channels;
    /// Applied to each texel first, where a reference's channel is made of several stored ones.
    ChannelLayout mixing{};
    bool weighsByAlpha = false;

    /// For each channel of the reference, the first one that is held against it, or `kZero`.
    [[nodiscard]] Swizzle sources() const;
};

[[nodiscard]] double decibelsOf(double meanSquaredError);

/// Decodes `blocks` in strips and scores them against a reference of the same size.
Result<Score> scorePsnr(const BlockView& blocks, const Image& reference, const Pairing& pairing, Progress& progress);

} // namespace texscope
