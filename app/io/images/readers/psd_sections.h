#pragma once

#include "core/image.h"
#include "core/result.h"

/// The sections of a Photoshop document that come before its merged picture.
namespace texscope::images::psd {

enum ColorMode : uint8_t { kBitmap = 0, kGrey = 1, kIndexed = 2, kRgb = 3 };

struct Sections {
    bool isLarge = false; ///< PSB, in which some lengths are twice as wide.
    uint32_t channels = 0;
    Extent extent;
    uint32_t depth = 0;
    ColorMode mode = kRgb;
    Bytes palette; ///< 256 reds, then greens, then blues.
    std::optional<uint32_t> transparentIndex;
    Bytes profile;
    /// Whether the first channel after the colours is the transparency of the merged layers.
    bool hasTransparency = false;
    /// For each channel after the colours, whether it is a spot colour. It may be shorter than they are.
    std::vector<bool> isSpot;
    Bytes merged; ///< From its compression to the end of the file.

    [[nodiscard]] uint32_t colorChannels() const { return mode == kRgb ? 3 : 1; }
};

/// Fails for a document whose merged picture is missing or cannot be read.
Result<Sections> readSections(Bytes file);

} // namespace texscope::images::psd
