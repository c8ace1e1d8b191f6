#pragma once

#include "core/float_image.h"
#include "io/images/readers/tiff_file.h"

namespace texscope::images {

/// What the samples of a TIFF's texel are, and how they become a colour (TIFF 6.0, sections 3 to 6, 16, 18 and 19).
struct TiffSamples {
    /// Those of the colour, and then alpha.
    static constexpr size_t kMostUsed = 5;
    using Values = std::array<float, kMostUsed>;

    uint16_t photometric = PHOTOMETRIC_RGB;
    uint32_t count = 0;
    uint32_t bits = 0;
    bool isFloat = false;
    uint32_t colors = 0;
    std::optional<uint32_t> alpha; ///< Its place among the samples.
    uint16_t alphaKind = EXTRASAMPLE_UNASSALPHA;
    std::vector<FloatTexel> palette;

    /// The samples that are used, by their places.
    [[nodiscard]] std::vector<uint32_t> used() const;
    /// A sample of a row as libtiff gives it: a float as it is, and an integer from 0 to 1.
    [[nodiscard]] float valueAt(const uint8_t* row, size_t index) const;
    [[nodiscard]] FloatTexel texelOf(const Values& values) const;
};

/// For grey, palette, RGB and CMYK.
Result<TiffSamples> describeSamples(const TiffFile& file, uint16_t photometric);

} // namespace texscope::images
