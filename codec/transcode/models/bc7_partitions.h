#pragma once

#include "transcode/models/bc7_lines.h"

namespace texscope::models {

/// Which of BC7's partitions may be chosen.
enum class Partitions : uint8_t { All, SharedWithAstc, None };

/// A partition by its number, and the texels of each of its subsets.
struct Division {
    uint8_t partition = 0;
    std::array<TexelSet, 3> subsets{};
};

/// The partition that agrees best with which side of their mean the texels lie on. `whole` is the line of them all.
[[nodiscard]] Division divideInTwo(const Line& whole, Partitions allowed);
/// The same with the wider side divided again, among the first `count` partitions of three subsets.
[[nodiscard]] Division divideInThree(const BlockTexels& texels, const Line& whole, unsigned count, Partitions allowed);

/// The seed of the ASTC pattern that has the shape of a BC7 partition. Only those that UASTC uses are known.
[[nodiscard]] std::optional<uint16_t> astcSeedOf(unsigned subsets, unsigned partition);

} // namespace texscope::models
