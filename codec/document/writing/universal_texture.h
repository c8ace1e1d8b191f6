#pragma once

#include "document/document.h"
#include "payload/etc1s/writer.h"

namespace texscope {

/// ETC1S or UASTC, encoded: what .basis and KTX2 hold.
struct UniversalTexture {
    Extent extent;
    Shape shape = Shape::Flat;
    uint32_t images = 1;
    uint32_t levels = 1;
    bool hasAlpha = false;
    bool isSrgb = false;
    bool isNormalMap = false; ///< With X in the colour and Y in alpha.
    double framesPerSecond = 0;
    std::optional<etc1s::WrittenCodebooks> codebooks{}; ///< Empty for UASTC.
    /// By image, then level. With alpha, ETC1S has a second slice after each.
    std::vector<etc1s::WrittenSlice> slices{};

    [[nodiscard]] uint32_t slicesPerSurface() const { return codebooks && hasAlpha ? 2 : 1; }
    /// `sliceInSurface` is 0 for the colour, and 1 for the alpha of ETC1S.
    [[nodiscard]] const etc1s::WrittenSlice& slice(uint32_t image, uint32_t level, uint32_t sliceInSurface) const {
        return slices[(size_t{image} * levels + level) * slicesPerSurface() + sliceInSurface];
    }
};

} // namespace texscope
