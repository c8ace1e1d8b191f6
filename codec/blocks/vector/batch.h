#pragma once

#include "blocks/block_format.h"

/// Blocks side by side, so that each lane of a vector can work on one of them.
namespace texscope {

inline constexpr size_t kBatch = 16;
/// A number for each block.
using Batch = std::array<int32_t, kBatch>;

/// A word for each texel of each block.
struct alignas(64) TexelBatch {
    std::array<Batch, 16> texels{};

    void set(size_t lane, const BlockTexels& tile) {
        for (size_t i = 0; i < 16; ++i)
            texels[i][lane] = std::bit_cast<int32_t>(tile[i]);
    }
    [[nodiscard]] BlockTexels tile(size_t lane) const {
        BlockTexels one;
        for (size_t i = 0; i < 16; ++i)
            one[i] = std::bit_cast<Rgba>(texels[i][lane]);
        return one;
    }
};

} // namespace texscope
