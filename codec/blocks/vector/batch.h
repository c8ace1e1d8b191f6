#pragma once

#include "blocks/block_format.h"

/// Blocks side by side, so that each lane of a vector can work on one of them.
namespace texscope {

/// As many 32-bit lanes as a vector of 512 bits has.
inline constexpr size_t kBatch = 16;
/// A number for each block.
using Batch = std::array<int32_t, kBatch>;

/// A word for each texel of each block.
struct alignas(64) TexelBatch {
    std::array<Batch, 16> texels{};

    void set(size_t lane, const BlockTexels& block) {
        for (size_t texel = 0; texel < 16; ++texel)
            texels[texel][lane] = std::bit_cast<int32_t>(block[texel]);
    }
    [[nodiscard]] BlockTexels texelsOf(size_t lane) const {
        BlockTexels one;
        for (size_t texel = 0; texel < 16; ++texel)
            one[texel] = std::bit_cast<Rgba>(texels[texel][lane]);
        return one;
    }
};

} // namespace texscope
