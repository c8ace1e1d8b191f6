#pragma once

#include "transcode/target.h"

namespace texscope {

enum class Packing : uint8_t {
    Whole,
    SplitAlpha, ///< Colour in one texture and alpha, as grey, in a second of the same format.
    HalfSize,   ///< Each 2×2 texels averaged into one. The target is `rgba32` or `rgb565`.
};

/// One way to get a surface onto a GPU.
struct Recipe {
    const Target* target = nullptr;
    TranscodeOptions options{};
    Packing packing = Packing::Whole;
};

/// The textures that a recipe gives, which stand for a surface of `extent`.
struct TranscodedSurface {
    Extent extent;
    Packing packing = Packing::Whole;
    BlockImage blocks;
    BlockImage alpha{}; ///< Only for `SplitAlpha`. A shader reads its green.

    bool operator==(const TranscodedSurface&) const = default;

    [[nodiscard]] static TranscodedSurface whole(BlockImage blocks) {
        return {{blocks.width, blocks.height}, Packing::Whole, std::move(blocks)};
    }

    /// The memory that a surface of this size takes with the same recipe.
    [[nodiscard]] uint64_t gpuBytesFor(uint32_t width, uint32_t height) const;
};

Result<TranscodedSurface> transcodeRecipe(const SymbolicSurface& surface, const Recipe& recipe, Progress& progress);

/// What a shader reads at the centre of each of the surface's texels. Half size is enlarged bilinearly.
Result<Image> sampleAll(const TranscodedSurface& transcoded, Progress& progress);
[[nodiscard]] Image sampleArea(const TranscodedSurface& transcoded, const Area& area);

} // namespace texscope
