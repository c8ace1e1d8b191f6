#pragma once

#include "blocks/block_format.h"

namespace texscope {

/// Is given each row of texels with its number, on any thread.
using RowVisitor = std::function<void(uint32_t y, std::span<const Rgba> texels)>;

/// Decodes strip by strip, so that the texels are still in cache when `visit` sees them.
Status visitDecodedRows(const BlockView& blocks, Progress& progress, const RowVisitor& visit);

/// Decodes a whole surface on the CPU.
Result<Image> decodeImage(const BlockView& blocks, Progress& progress);

/// Decodes a small area, which must be inside the surface.
[[nodiscard]] Image decodeArea(const BlockView& blocks, const Area& area);

/// The same for the values that a shader reads.
Status visitFloatRows(const BlockView& blocks, Progress& progress,
                      const std::function<void(uint32_t y, std::span<const FloatTexel> texels)>& visit);
Result<FloatImage> decodeFloats(const BlockView& blocks, Progress& progress);
[[nodiscard]] FloatImage decodeFloatArea(const BlockView& blocks, const Area& area);

/// Where the block in column `x` and row `y` stands among the stored blocks.
[[nodiscard]] size_t indexOfBlock(const BlockView& blocks, uint32_t x, uint32_t y);

} // namespace texscope
