#pragma once

#include "quality/use.h"

namespace texscope {

/// In decibels; infinite where the compared values are identical.
struct Score {
    double psnr = 0;
    /// Over the channels that the texture's use needs, whether or not the format keeps them. Formats rank by this.
    double psnrUse = 0;
    std::string lostChannels; ///< As in `UseReading`.
    /// Texels that are transparent against an opaque reference, and what they add to the mean squared error.
    uint64_t holes = 0;
    double holeError = 0;
    /// On Rec. 709 luma, or on the first channel where red, green and blue are not all compared.
    double psnrLuma = 0;
    std::array<std::optional<double>, 4> psnrByChannel; ///< By channel of the reference.
    /// Of the colour, with each texel weighted by the reference's alpha.
    std::optional<double> psnrAlphaWeighted;
    double largestError = 0; ///< In any channel, in steps of 0 to 255.

    /// The PSNR over just the channels that `other` has, and over the holes if it has those.
    [[nodiscard]] double psnrOverChannelsOf(const Score& other) const;
    /// What `psnrLuma` is where there is no luma.
    [[nodiscard]] double psnrOfFirstChannel() const;
};

/// An alpha test at one half discards a texel below this.
inline constexpr uint8_t kHoleAlpha = 128;

/// Which channels of the decoded texels are scored against which of the reference.
struct Pairing {
    /// For each decoded channel, the channel of the reference.
    ChannelMap channels;
    /// Applied to each texel first, where a reference's channel is made of several stored ones.
    ChannelLayout mixing{};
    bool weighsByAlpha = false;
    /// Whether alpha, which is not compared, still adds its error where it is below `kHoleAlpha`.
    bool countsHoles = false;
    /// If this is empty, the use needs just the channels above.
    std::optional<UseReading> use{};

    /// For each channel of the reference, the first one that is scored against it, or `kZero`.
    [[nodiscard]] Swizzle sources() const;
};

[[nodiscard]] double decibelsOf(double meanSquaredError);

/// Decodes `blocks` in strips and scores them against a reference of the same size.
Result<Score> scorePsnr(const BlockView& blocks, const Image& reference, const Pairing& pairing, Progress& progress);

} // namespace texscope
