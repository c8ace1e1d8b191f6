#pragma once

#include "encode/options.h"

namespace texscope {

/// Images of one size, with their mips.
struct SourceTexture {
    SourceOptions options;
    uint32_t images = 0;
    uint32_t levels = 0;
    bool hasAlpha = false;
    std::vector<std::shared_ptr<const Image>> surfaces{}; ///< By image, then level.

    [[nodiscard]] size_t surfaceIndex(uint32_t image, uint32_t level) const { return size_t{image} * levels + level; }
    [[nodiscard]] const Image& at(uint32_t image, uint32_t level) const {
        return *surfaces[surfaceIndex(image, level)];
    }
    [[nodiscard]] Extent extent() const { return surfaces[0]->extent(); }
    [[nodiscard]] uint64_t texels() const;
    [[nodiscard]] SourceTexture mapped(const std::function<Rgba(Rgba)>& change) const;
};

/// Checks that the images make the shape, and makes their mips. There must be at least one.
Result<SourceTexture> prepareSource(std::span<const std::shared_ptr<const Image>> images, SourceOptions options,
                                    Progress& progress);

} // namespace texscope
